-- When the order lines can be delivered at best, or their due date if that is later.
-- One row per order, due date and item that takes anything.
select
    takes.order_key,
    takes.step_key,
    order_dates.due_at,
    greatest(order_dates.due_at, max(coalesce(lot_times.ready_at, ticks(supplies.available_at), $now))) as ready_at
from takes
inner join order_dates on takes.order_key = order_dates.order_key
left join lot_times on takes.lot_key = lot_times.lot_key
left join supplies on takes.supply_id = supplies.supply_id
where takes.taker_key is null
group by takes.order_key, takes.step_key, order_dates.due_at
