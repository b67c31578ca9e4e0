-- The late lines of the order $name that ship whole, though stock or receipts cover some of the line by its due date,
-- or by now where that date has passed.
-- One row per such line.
select
    order_lines.item_id,
    order_lines.quantity,
    sum(allocations.quantity) as ready,
    ticks(order_lines.due) >= coalesce($now, -$never) as is_in_time
from order_lines
inner join deliveries on order_lines.order_id = deliveries.product_id and order_lines.job_id = deliveries.job_id
inner join allocations on order_lines.job_id = allocations.job_id and order_lines.item_id = allocations.item_id
inner join supplies on allocations.supply_id = supplies.supply_id
where
    order_lines.order_id = $name  -- noqa: RF02
    and order_lines.part is null
    and deliveries.lateness > 0
    and coalesce(ticks(supplies.available_at) <= greatest(ticks(order_lines.due), $now), true)
group by order_lines.item_id, order_lines.quantity, order_lines.due
having sum(allocations.quantity) < order_lines.quantity
order by order_lines.due, order_lines.item_id
