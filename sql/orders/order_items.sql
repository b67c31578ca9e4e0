-- The order lines by keys, with repeated lines added up.
-- One row per order, due date and item.
select
    order_dates.order_key,
    item_rules.item_key,
    item_rules.level,
    item_steps.step_key,
    sum(orders.quantity) as quantity,
    min(orders.priority) as priority
from orders
inner join order_dates on orders.order_id = order_dates.order_id and orders.due = order_dates.due
inner join item_rules on orders.item_id = item_rules.item_id
inner join item_steps on item_rules.item_key = item_steps.item_key and item_steps.ships
group by order_dates.order_key, item_rules.item_key, item_rules.level, item_steps.step_key
