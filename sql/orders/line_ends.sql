-- The step at which each order line is due: the last of its own lot, if that alone serves it and has no lag to wait
-- out, and otherwise a job that ships it.
-- One row per order, due date and item.
with compared as (
    select
        order_items.order_key,
        order_items.item_key,
        order_items.priority,
        order_items.step_key as ship_key,
        item_steps.step_key as last_key,
        coalesce(
            order_items.quantity > 0 and order_items.quantity <= lot_sizes.net and item_steps.lag = 0, false
        ) as direct
    from order_items
    inner join item_steps on order_items.item_key = item_steps.item_key and item_steps.is_last
    left join lot_sizes on order_items.order_key = lot_sizes.order_key and order_items.item_key = lot_sizes.item_key
)

select
    order_key,
    item_key,
    priority,
    ship_key,
    not direct as ships,
    case when direct then last_key else ship_key end as step_key
from compared
