-- Where the previous plan had each need get its quantity. What came from stock or from a lot that was to begin before
-- now is `claimed`, and what came from a later lot is `planned`. A claim names a lot that was to be under way.
-- Where an order has more work orders for an item than were to have begun, its next lots have been released early.
-- One row per need, of an item that has supplies, and such lot or none.
with open_lots as (
    select
        item_key,
        order_id,
        list(lot_id) as lot_ids
    from wip_lots
    group by item_key, order_id
),

released as (
    select old_lots.lot_id
    from old_lots
    inner join open_lots on old_lots.order_id = open_lots.order_id
    inner join item_rules on open_lots.item_key = item_rules.item_key and old_lots.item_id = item_rules.item_id
    left join old_schedule on old_lots.first_job = old_schedule.job_id
    qualify
        len(open_lots.lot_ids) >= row_number() over (
            partition by old_lots.order_id, old_lots.item_id
            order by
                not list_contains(open_lots.lot_ids, old_lots.lot_id),
                old_lots.wip_id is null,
                old_schedule.start_at,
                old_lots.lot_id
        )
),

begun as (
    select
        old_lots.lot_id,
        old_lots.order_id,
        old_lots.wip_id is not null or ticks(firsts.start_at) < $now or released.lot_id is not null as has_begun,
        ticks(lasts.finish_at) > $now and (old_lots.source <> 'purchase' or old_lots.wip_id is not null) as is_open
    from old_lots
    left join released on old_lots.lot_id = released.lot_id
    left join old_schedule as firsts on old_lots.first_job = firsts.job_id
    left join old_schedule as lasts on old_lots.last_job = lasts.job_id
),

takers as (
    select
        old_allocations.*,
        coalesce(old_lots.item_id, old_order_lines.item_id) as parent_id,
        case when old_allocations.order_id is not null then ticks(coalesce(old_lots.due, old_order_lines.due)) end
            as due_at,
        substr(old_allocations.job_id, length(old_allocations.work_order_id) + 1) as suffix,
        ticks(if(old_allocations.work_order_id is null, old_schedule.finish_at, old_schedule.start_at)) as taken_at
    from old_allocations
    inner join old_schedule on old_allocations.job_id = old_schedule.job_id
    left join old_lots on old_allocations.work_order_id = old_lots.lot_id
    left join old_order_lines
        on old_allocations.work_order_id is null and old_allocations.job_id = old_order_lines.job_id
    where
        old_allocations.item_id in (select supplies.item_id from supplies)
        or old_allocations.item_id in (select wip.item_id from wip)
)

select
    order_dates.order_key,
    components.item_key,
    item_steps.step_key,
    case when begun.has_begun and begun.is_open then begun.lot_id end as lot_id,
    case when begun.has_begun and begun.is_open then begun.order_id end as order_id,
    coalesce(sum(takers.quantity) filter (begun.lot_id is null or begun.has_begun), 0) as claimed,
    coalesce(sum(takers.quantity) filter (begun.lot_id is not null and begun.has_begun is not true), 0) as planned,
    coalesce(min(takers.taken_at) filter (takers.taken_at >= $now), min(takers.taken_at)) as taken_at
from takers
inner join order_dates
    on
        takers.order_id is not distinct from order_dates.order_id
        and coalesce(takers.due_at, 0) = if(order_dates.order_id is null, 0, order_dates.due_at)
inner join item_rules as parents on takers.parent_id = parents.item_id
inner join item_rules as components on takers.item_id = components.item_id
inner join item_steps
    on
        parents.item_key = item_steps.item_key
        and coalesce(takers.suffix, parents.id_part || '/ship') = item_steps.suffix
left join begun on takers.lot_id = begun.lot_id
group by all
