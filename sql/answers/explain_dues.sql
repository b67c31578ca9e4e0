-- One row per row of products, by job.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    cast(hash(product_id) >> 1 as bigint) as product_key,
    ticks(due) as due,
    coalesce(span_ticks(safety_time), $safety_time) as safety_time
from products
order by job_key, due, product_id
