-- One row, if this job is an overdue purchase.
select item_id
from purchases
where overdue and job_id = $job_id
