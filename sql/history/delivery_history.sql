-- This solve's deliveries, as rows of delivery_history. One row per delivery that is not for stock.
select
    $solve_number as solve_number,
    cast($solved_at as timestamp) as solved_at,
    moment($now) as now,
    cast($day as date) as day,
    product_id,
    job_id,
    due_at,
    finish_at,
    lateness
from deliveries
where
    (product_id, job_id) not in (
        select (products.product_id, products.job_id) from products
        where products.for_stock
    )
