-- The job that delivers the new order. One row.
select job_key
from keyed_products
where product_id = $order_id  -- noqa: RF02
