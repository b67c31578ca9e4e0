-- When each take is there at best, `had_at`, and when the job that takes it can start at best, `start_at`, given all
-- that its lot needs up to that step.
-- One row per take.
with timed as (
    select
        takes.order_key,
        takes.item_key,
        takes.taker_key,
        takes.step_key,
        takes.quantity,
        takes.lot_key,
        takes.supply_id is not null or givers.wip_key is not null as is_held,
        greatest(lot_times.ready_at, ticks(supplies.available_at), $now) as had_at,
        coalesce(step_times.tail + step_times.tail_each * takers.quantity, 0) as tail,
        coalesce(step_times.slow_tail + step_times.slow_tail_each * takers.quantity, 0) as slow_tail
    from takes
    left join lot_sizes as takers on takes.taker_key = takers.lot_key
    left join lot_sizes as givers on takes.lot_key = givers.lot_key
    left join step_times on takes.step_key = step_times.step_key
    left join lot_times on takes.lot_key = lot_times.lot_key
    left join supplies on takes.supply_id = supplies.supply_id
)

select
    *,
    greatest(had_at, max(had_at + tail) over (
        partition by order_key, taker_key, case when taker_key is null then step_key end order by step_key
    ) - tail) as start_at
from timed
