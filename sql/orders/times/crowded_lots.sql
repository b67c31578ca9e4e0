-- The lots for orders that use a machine before or while that machine has more work due than it has time.
-- `previous` is sql/orders/times/machine_work.sql.
-- One row per such lot.
with for_orders as (
    select
        lot_key,
        min(need_at) as need_at
    from takes
    where order_key in (select order_items.order_key from order_items)
    group by lot_key
),

queued as (
    select
        previous.lot_key,
        previous.element_id,
        for_orders.need_at - previous.tail + previous.clock_time as latest_at,
        $now + sum(previous.clock_time) over (partition by previous.element_id order by latest_at) as done_at
    from previous
    inner join for_orders on previous.lot_key = for_orders.lot_key
)

select distinct lot_key
from queued
qualify latest_at <= max(case when done_at > latest_at then latest_at end) over (partition by element_id)
