-- The order that stands for stock, and the first and last dates of the order book.
-- One row.
select
    max(order_key) as stock_order_key,
    coalesce($now, min(due_at)) as first_at,
    greatest(max(due_at), $now) as last_at
from order_dates
