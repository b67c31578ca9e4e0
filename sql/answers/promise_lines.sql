-- When each order line finishes, by these tables of order lines and of a schedule.
-- One row per order, item and due date.
select
    delivered.order_id,
    delivered.item_id,
    ticks(delivered.due) as due,
    max(ticks(planned.finish_at)) as finish
from $order_lines as delivered
inner join $schedule as planned on delivered.job_id = planned.job_id
group by delivered.order_id, delivered.item_id, delivered.due
