-- The due dates of known jobs. One row per row of products.
select
    products.product_id,
    products.job_id,
    products.priority,
    keyed_jobs.rowid as job_key,
    keyed_jobs.node,
    ticks(products.due) as due
from products
inner join keyed_jobs on products.job_id = keyed_jobs.job_id
