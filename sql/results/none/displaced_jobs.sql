-- No job is displaced yet. No rows.
select
    job_id,
    fixed_start
from jobs
where false
