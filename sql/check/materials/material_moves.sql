-- What the jobs add to or take from an item's stock, worked out from the inputs and the published results. A lot counts
-- once its last step and that step's lag are over. A step takes its components when it starts, and an order line its
-- items when its job finishes. `moved_at` is in ticks, and null for a job that schedule lacks. `margin` is how far the
-- quantity may be off by rounding. Spark keeps 11 decimals of a product, so it is never less than the last of them.
-- One row per movement; sql/check/materials/supply_moves.sql adds the others.
with made as (
    select
        work_orders.work_order_id,
        work_orders.item_id,
        work_orders.item_id || coalesce(' (route ' || lots.route || ')', '') as recipe_id,
        work_orders.quantity,
        cast(least(work_orders.quantity, 9000000000000) as decimal(25, 12)) as pieces,
        lots.wip_id,
        lots.last_job,
        ticks(lots.due) as due_at
    from work_orders
    left join lots on work_orders.work_order_id = lots.lot_id
),

lines as (
    select
        given.item_id,
        order_lines.job_id,
        ticks(given.due) as due_at,
        coalesce(checked_items.is_phantom, false) as is_phantom,
        case when order_lines.part is null then sum(given.quantity) else min(order_lines.quantity) end as quantity,
        sum(given.margin) as margin
    from checked_quantities as given
    left join checked_items on given.item_id = checked_items.item_id
    left join order_lines
        on given.order_id = order_lines.order_id and given.item_id = order_lines.item_id and given.due = order_lines.due
    where given.is_ordered
    group by given.item_id, order_lines.job_id, order_lines.part, given.due, checked_items.is_phantom
),

takers as (
    select
        uses.component_id,
        made.work_order_id || uses.suffix as job_id,
        coalesce(wip.pieces, made.pieces) as pieces,
        made.due_at,
        uses.quantity,
        uses.margin + case when wip.pieces is null then 0 else 0.000000001 end as margin,
        uses.valid_from,
        uses.valid_to
    from made
    inner join checked_uses as uses on made.recipe_id = uses.parent_id
    left join checked_wip as wip
        on
            made.wip_id = wip.work_order_id and made.recipe_id = wip.item_id and made.quantity = wip.quantity
            and uses.suffix = wip.suffix
    where coalesce(wip.needs_materials, true)
    union all
    select
        uses.component_id,
        lines.job_id,
        cast(least(lines.quantity, 9000000000000) as decimal(25, 12)) as pieces,
        lines.due_at,
        uses.quantity,
        uses.margin,
        uses.valid_from,
        uses.valid_to
    from lines
    inner join checked_uses as uses on lines.item_id = uses.parent_id
    where lines.is_phantom
),

finished as (
    select
        made.item_id,
        made.due_at,
        case when made.wip_id is null then 'made' else 'finished' end as kind,
        case
            when made.wip_id is null then made.work_order_id || coalesce(items.last_suffix, '/make') else made.last_job
        end as job_id,
        case when coalesce(wip.is_left and not wip.is_promised, true) then coalesce(items.lag, 0) else 0 end as lag,
        wip.not_before,
        made.quantity as lot_size,
        cast(
            coalesce(cast(made.pieces * items.good_share as decimal(38, 12)), made.quantity) - coalesce(wip.gone, 0)
            as decimal(38, 12)
        ) as quantity,
        case when items.good_share is not null or wip.gone <> 0 then made.pieces * 0.000000000002 else 0 end as margin
    from made
    left join checked_items as items on made.recipe_id = items.item_id
    left join checked_wip as wip
        on
            made.wip_id = wip.work_order_id and made.recipe_id = wip.item_id and made.quantity = wip.quantity
            and (items.last_suffix = wip.suffix or items.last_suffix is null)
),

givers as (
    select
        item_id,
        job_id,
        due_at,
        lag,
        not_before,
        cast(least(quantity, 9000000000000) as decimal(25, 12)) as pieces
    from finished
),

at_jobs as (
    select
        item_id,
        kind,
        job_id,
        lag,
        not_before,
        lot_size,
        quantity,
        margin
    from finished
    union all
    select
        outputs.co_product_id as item_id,
        'co-product' as kind,
        givers.job_id,
        givers.lag,
        givers.not_before,
        null as lot_size,
        cast(givers.pieces * outputs.quantity as decimal(38, 12)) as quantity,
        (1 + givers.pieces) * outputs.margin as margin
    from givers
    inner join checked_outputs as outputs on givers.item_id = outputs.item_id
    where
        coalesce(outputs.valid_from <= givers.due_at, true) and coalesce(givers.due_at < outputs.valid_to, true)
        and abs(cast(givers.pieces as double)) * greatest(cast(outputs.quantity as double), 1) < 9e12
    union all
    select
        component_id as item_id,
        'used' as kind,
        job_id,
        0 as lag,
        null as not_before,
        null as lot_size,
        -cast(pieces * quantity as decimal(38, 12)) as quantity,
        case when margin = 0 then 0 else pieces * margin end as margin
    from takers
    where
        coalesce(valid_from <= due_at, true) and coalesce(due_at < valid_to, true)
        and abs(cast(pieces as double)) * greatest(cast(quantity as double), 1) < 9e12
    union all
    select
        item_id,
        'delivered' as kind,
        job_id,
        0 as lag,
        null as not_before,
        null as lot_size,
        -quantity as quantity,
        margin
    from lines
    where not is_phantom
)

select
    at_jobs.item_id,
    at_jobs.kind,
    at_jobs.job_id,
    case
        when at_jobs.kind = 'used' then ticks(schedule.start_at)
        when ticks(schedule.finish_at) + at_jobs.lag < at_jobs.not_before then at_jobs.not_before
        else ticks(schedule.finish_at) + at_jobs.lag
    end as moved_at,
    at_jobs.lot_size,
    at_jobs.quantity,
    cast(at_jobs.margin as decimal(30, 12)) + 0.00000000001 as margin
from at_jobs
left join schedule on at_jobs.job_id = schedule.job_id
