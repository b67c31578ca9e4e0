-- The due dates of known jobs. One row per row of products. The plan aims for each less its safety time.
-- A late_weight counts up to a million.
select
    products.product_id,
    products.job_id,
    products.priority,
    cast(least(coalesce(products.late_weight, 1), 1000000) as decimal(19, 12)) as late_weight,
    coalesce(products.for_stock, false) as for_stock,
    keyed_jobs.rowid as job_key,
    keyed_jobs.node,
    ticks(products.due) as due,
    ticks(products.due) - coalesce(
        case when products.safety_time is not null then span_ticks(least(products.safety_time, $longest)) end,
        $safety_time
    ) as aim
from products
inner join keyed_jobs on products.job_id = keyed_jobs.job_id
