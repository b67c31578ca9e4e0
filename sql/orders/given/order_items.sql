-- The open order lines by keys, with repeated lines added up. Of those, the longest safety_time counts,
-- and the largest late_weight.
-- One row per order, due date and item.
select
    order_dates.order_key,
    item_rules.item_key,
    item_rules.level,
    item_rules.is_phantom,
    order_dates.due_at,
    item_steps.step_key,
    sum(open_lines.quantity) as quantity,
    min(open_lines.priority) as priority,
    case when count(open_lines.late_weight) > 0 then max(coalesce(open_lines.late_weight, 1)) end as late_weight,
    max(open_lines.safety_time) as safety_time
from open_lines
inner join order_dates on open_lines.order_id = order_dates.order_id and open_lines.due = order_dates.due
inner join item_rules on open_lines.item_id = item_rules.item_id
inner join item_steps on item_rules.item_key = item_steps.item_key and item_steps.ships
group by all
