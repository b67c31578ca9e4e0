-- The order for which each job is due. One row per such job.
select
    job_key,
    min(product_id) as order_id
from keyed_products
group by job_key
