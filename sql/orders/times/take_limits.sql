-- How late each take of one level's items may come. After `wanted_at` its order is late for certain. Up to `latest_at`
-- it makes no order late, or later than it is anyway, queues aside. The levels above are done.
-- A lot that only goes into stock makes no order late, so its components may come at any time.
-- An order that is new since the previous plan takes no chances: its closed time counts at its worst, and a quarter of
-- its time is kept for queues.
-- One row per take.
with lot_limits as (
    select
        lot_key,
        min(wanted_at) as wanted_at,
        min(latest_at) as latest_at
    from take_limits
    group by lot_key
),

limited as (
    select
        take_times.*,
        case
            when take_times.taker_key is null then order_dates.due_at
            when new_orders.order_key is null then lot_limits.wanted_at - take_times.tail
            else $now + 0.75 * (lot_limits.wanted_at - take_times.slow_tail - $now)
        end as wanted_at,
        coalesce(lot_limits.latest_at - take_times.slow_tail, $far) as harmless_at,
        new_orders.order_key is not null as is_new
    from take_times
    inner join order_dates on take_times.order_key = order_dates.order_key
    left join lot_limits on take_times.taker_key = lot_limits.lot_key
    left join new_orders on take_times.order_key = new_orders.order_key
    where take_times.item_key between $first_item and $last_item
)

select
    order_key,
    item_key,
    step_key,
    lot_key,
    quantity,
    is_held,
    had_at,
    start_at,
    wanted_at,
    greatest(start_at, coalesce(if(taker_key is null or is_new, wanted_at, null), harmless_at)) as latest_at
from limited
