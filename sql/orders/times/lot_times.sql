-- When the lots of one level can be used, with no queues: `ready_at` if every hour is open, and `sure_at` if closed
-- time falls as badly as it can. The levels below are done. Both are null if neither now nor a receipt limits them.
-- One row per lot.
with lots_here as (
    select
        lot_sizes.lot_key,
        cast(lot_sizes.quantity as double) as quantity,
        wip_lots.work_left,
        coalesce(wip_lots.first_step_key, item_steps.step_key) as step_key
    from lot_sizes
    inner join item_steps on lot_sizes.item_key = item_steps.item_key and item_steps.is_first
    left join wip_lots on lot_sizes.wip_key = wip_lots.wip_key
    where lot_sizes.item_key between $first_item and $last_item
),

limits as (
    select
        lots_here.lot_key,
        $now + coalesce(lots_here.work_left, step_times.tail + step_times.tail_each * lots_here.quantity) as ready_at,
        $now + step_times.slow_tail + step_times.slow_tail_each * lots_here.quantity as sure_at
    from lots_here
    inner join step_times on lots_here.step_key = step_times.step_key
    union all
    select
        lots_here.lot_key,
        coalesce(lot_times.ready_at, ticks(supplies.available_at))
        + step_times.tail + step_times.tail_each * lots_here.quantity as ready_at,
        coalesce(lot_times.sure_at, ticks(supplies.available_at))
        + step_times.slow_tail + step_times.slow_tail_each * lots_here.quantity as sure_at
    from lots_here
    inner join takes on lots_here.lot_key = takes.taker_key
    inner join step_times on takes.step_key = step_times.step_key
    left join lot_times on takes.lot_key = lot_times.lot_key
    left join supplies on takes.supply_id = supplies.supply_id
)

select
    lot_key,
    case when max(ready_at) > $far // 4 then $far // 4 else max(ready_at) end as ready_at,
    case when max(sure_at) > $far // 4 then $far // 4 else ceil(max(sure_at) / 1000000) * 1000000 end as sure_at
from limits
group by lot_key
