-- The items and the order lines that allow another choice than in the previous plan.
-- One row per such item or line.
(
    select item_id, lead_time as figure from items  -- noqa: LT09
    where can_buy
    except
    select item_id, lead_time as figure from old_items  -- noqa: LT09
    where can_buy
)
union all
select
    orders.item_id,
    orders.min_shipment as figure
from orders
inner join old_orders
    on orders.order_id = old_orders.order_id and orders.item_id = old_orders.item_id and orders.due = old_orders.due
group by orders.order_id, orders.item_id, orders.due, orders.min_shipment
having orders.min_shipment is not null and not bool_or(orders.min_shipment is not distinct from old_orders.min_shipment)
