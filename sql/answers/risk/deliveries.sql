-- Each due date, and the date that the plan aimed for. One row per row of products that is not for stock, by product.
select
    dense_rank() over (order by products.product_id) as product_key,
    keyed_jobs.rowid as job_key,
    ticks(products.due) as due,
    ticks(products.due) - coalesce(span_ticks(products.safety_time), $safety_time) as aim
from products
inner join keyed_jobs on products.job_id = keyed_jobs.job_id
where products.for_stock is not true
order by product_key, job_key
