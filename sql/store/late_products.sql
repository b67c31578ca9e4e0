-- The late products that are not for stock, the latest first.
-- One row per product: its delivery that is most late.
with for_customers as (
    select deliveries.*
    from deliveries
    anti join products
        on deliveries.product_id = products.product_id and deliveries.job_id = products.job_id and products.for_stock
)

select
    product_id,
    due_at,
    finish_at,
    lateness
from for_customers
where lateness > 0
qualify row_number() over (partition by product_id order by lateness desc, due_at asc, job_id asc) = 1
order by lateness desc, product_id asc
