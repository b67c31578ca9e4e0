-- The products that the plan aims to finish before a customer needs them: for a safety stock, or to keep a safety time.
-- One row per such row of products.
select product_id
from products
where for_stock or coalesce(span_ticks(safety_time), $safety_time) > 0
