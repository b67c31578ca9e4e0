-- One row per row of products.
select
    hash(job_id) as job_key,
    product_id,
    ticks(due) as due
from products
