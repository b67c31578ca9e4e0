-- The purchases that should already have been placed, the most urgent first.
-- One row per such purchase.
select
    item_id,
    quantity,
    order_at,
    need_at,
    overdue_by,
    count(*) over () as overdue_purchases
from purchases
where overdue
order by order_at, need_at, item_id, quantity
