-- The job that delivers each open order line.
-- One row per order, due date and item; and per part, where the line ships in parts.
select
    line_ends.order_id,
    item_rules.item_id,
    line_ends.due,
    line_ends.priority,
    line_ends.job_id,
    line_ends.quantity,
    line_ends.part
from line_ends
inner join item_rules on line_ends.item_key = item_rules.item_key
order by line_ends.order_key, line_ends.item_key, line_ends.part
