-- The columns of sql/orders/lot_sizes.sql, for the levels to fill.
-- No rows.
select
    order_key,
    item_key,
    quantity,
    quantity as covered,
    quantity as net
from order_items
where false
