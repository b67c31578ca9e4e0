-- The columns of sql/orders/needs.sql, for the levels to fill.
-- No rows.
select
    order_key,
    item_key,
    step_key,
    quantity,
    quantity as through
from order_items
where false
