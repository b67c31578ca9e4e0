-- How late each take of one level's items may come. After `wanted_at` its order is late for certain. Up to `latest_at`
-- it makes no order late, or later than it is anyway, queues aside. The levels above are done.
-- One row per take.
with lot_limits as (
    select
        lot_key,
        min(wanted_at) as wanted_at,
        min(latest_at) as latest_at
    from take_limits
    group by lot_key
)

select
    take_times.order_key,
    take_times.item_key,
    take_times.step_key,
    take_times.lot_key,
    take_times.quantity,
    take_times.is_held,
    take_times.had_at,
    take_times.start_at,
    case
        when take_times.taker_key is null then order_dates.due_at
        else lot_limits.wanted_at - take_times.tail
    end as wanted_at,
    greatest(take_times.start_at, case
        when take_times.taker_key is null then order_dates.due_at
        else lot_limits.latest_at - take_times.slow_tail
    end) as latest_at
from take_times
inner join order_dates on take_times.order_key = order_dates.order_key
left join lot_limits on take_times.taker_key = lot_limits.lot_key
where take_times.item_key between $first_item and $last_item
