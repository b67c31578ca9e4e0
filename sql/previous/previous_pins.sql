-- The job that each pin stood for in the previous plan. One row per id in that plan's pins.
select
    pinned_as,
    max(job_id) as job_id
from old_pinned_jobs
group by pinned_as
