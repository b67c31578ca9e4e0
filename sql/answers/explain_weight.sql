-- One row for the delivery of $product_id by $job_id, if its lateness does not count just once.
select late_weight
from deliveries
where product_id = $product_id and job_id = $job_id and late_weight <> 1  -- noqa: RF02
