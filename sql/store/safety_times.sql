-- The customers' products that have a safety time of their own. One row per such row of products.
select product_id
from products
where safety_time > 0 and for_stock is not true
