-- One row per order, item and due date.
select
    order_lines.order_id,
    order_lines.item_id,
    ticks(order_lines.due) as due,
    ticks(schedule.finish_at) as finish
from order_lines
inner join schedule on order_lines.job_id = schedule.job_id
