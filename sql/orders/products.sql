-- Each order is a product, due at the jobs that deliver its lines.
-- One row per order, due date and item.
select
    order_id as product_id,
    job_id,
    due,
    priority
from order_lines
