-- No limit has given way yet. No rows.
select
    job_id,
    job_id as later_job_id,
    element_id,
    cast(null as decimal(18, 6)) as allowed_wait
from jobs
where false
