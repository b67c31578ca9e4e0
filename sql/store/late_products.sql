-- The late products, the latest first.
-- One row per product: its delivery that is most late.
select
    product_id,
    due_at,
    finish_at,
    lateness
from deliveries
where lateness > 0
qualify row_number() over (partition by product_id order by lateness desc, due_at asc, job_id asc) = 1
order by lateness desc, product_id asc
