-- The job that delivers each order line.
-- One row per order, due date and item.
select
    order_dates.order_id,
    item_rules.item_id,
    order_dates.due,
    line_ends.priority,
    order_dates.id_part || item_steps.id_part as job_id
from line_ends
inner join order_dates on line_ends.order_key = order_dates.order_key
inner join item_rules on line_ends.item_key = item_rules.item_key
inner join item_steps on line_ends.step_key = item_steps.step_key
order by line_ends.order_key, line_ends.item_key
