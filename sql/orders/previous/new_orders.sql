-- The orders and due dates that have a line which the previous plan did not have.
-- One row per such order and due date.
select distinct order_dates.order_key
from open_lines
anti join old_order_lines
    on
        open_lines.order_id = old_order_lines.order_id
        and open_lines.item_id = old_order_lines.item_id
        and open_lines.due = old_order_lines.due
inner join order_dates on open_lines.order_id = order_dates.order_id and open_lines.due = order_dates.due
