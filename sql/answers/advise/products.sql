-- The jobs that deliver to customers. One row per row of products that is not for stock.
select
    job_key,
    product_id
from keyed_products
where not for_stock
