-- No delivery is late, or the plant is given as jobs. No rows.
select
    product_id,
    job_id,
    job_id as cause,
    job_id as cause_id
from products
where false
