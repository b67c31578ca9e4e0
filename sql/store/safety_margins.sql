-- What the plan aims to finish before a customer needs them: for a safety stock, or to keep a safety time.
-- One row per such row of products, and per item with a safety stock.
select product_id as name
from products
where for_stock or coalesce(span_ticks(safety_time), $safety_time) > 0
union all
select item_id as name
from items
where safety_stock > 0
