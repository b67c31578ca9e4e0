-- The open work orders. One that bears the id of a lot of ours is that lot: it serves that order first, and no new lot
-- takes its `number`. Where different work orders share an id, the second is ID (2).
-- One row per work order.
with work_orders as (
    select
        wip_key,
        item_key,
        work_order_id,
        quantity,
        min(order_id) as order_id,
        min(due_at) as due_at,
        row_number() over (partition by work_order_id order by wip_key) as copy
    from wip_rows
    group by wip_key, item_key, work_order_id, quantity
),

work_left as (
    select
        wip_steps.wip_key,
        min(wip_steps.step_key) as first_step_key,
        max(wip_steps.step_key) as last_step_key,
        arg_min(item_steps.suffix, wip_steps.step_key) as first_suffix,
        arg_max(item_steps.suffix, wip_steps.step_key) as last_suffix,
        arg_max(wip_steps.lag, wip_steps.step_key) as lag,
        max(wip_places.good) as good,
        sum(
            greatest(
                coalesce(wip_steps.duration, item_steps.lot_time + item_steps.piece_time * wip_steps.pieces),
                case when wip_steps.hindrance is not null then (wip_places.ready_at - $now) / $unit end
            )
            + wip_steps.lag - coalesce($now - wip_steps.fixed_at, 0) / $unit
        ) as work
    from wip_steps
    inner join item_steps on wip_steps.step_key = item_steps.step_key
    inner join wip_places on wip_steps.wip_key = wip_places.wip_key and wip_steps.step_key = wip_places.step_key
    group by wip_steps.wip_key
),

parted as (
    select
        work_orders.*,
        item_rules.id_part,
        item_rules.real_key,
        case when item_rules.rank > 1 then work_orders.quantity * coalesce(item_rules.good_share, 1) end as recipe_good,
        case
            when ends_with(work_orders.work_order_id, item_rules.id_part) then ''
            else regexp_extract(work_orders.work_order_id, '/lot[1-9][0-9]{0,8}$')
        end as ending
    from work_orders
    inner join item_rules on work_orders.item_key = item_rules.item_key
)

select
    parted.wip_key,
    parted.real_key as item_key,
    parted.item_key as recipe_key,
    parted.work_order_id || case when parted.copy > 1 then ' (' || parted.copy || ')' else '' end as lot_id,
    parted.work_order_id,
    parted.quantity,
    coalesce(work_left.good, parted.recipe_good) as good,
    coalesce(parted.order_id, order_dates.order_id) as order_id,
    order_dates.order_key,
    coalesce(try_cast(substr(parted.ending, 5) as integer), 1) as number,
    parted.due_at,
    work_left.first_step_key,
    work_left.last_step_key,
    work_left.first_suffix,
    work_left.last_suffix,
    work_left.lag,
    span_ticks(least(work_left.work, $longest)) as work_left
from parted
inner join work_left on parted.wip_key = work_left.wip_key
left join order_dates
    on
        left(parted.work_order_id, -length(parted.id_part || parted.ending)) = order_dates.id_part
        and ends_with(parted.work_order_id, parted.id_part || parted.ending)
