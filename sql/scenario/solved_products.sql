-- How each product stands in a whole plan with these tables, in the columns of sketched_products.sql.
-- One row per product that is not for stock.
select
    product_id,
    max(ticks(finish_at)) as finish_at,
    greatest(max(ticks(finish_at) - ticks(due_at)), 0) as lateness,
    sum(span(greatest(ticks(finish_at) - ticks(due_at), 0))) as total_lateness
from $deliveries
where
    (product_id, job_id) not in (
        select (given.product_id, given.job_id) from $products as given
        where given.for_stock
    )
group by product_id
order by product_id
