-- The job that each pin stood for in the previous plan, and what the pin held.
-- One row per id in that plan's pins.
select
    pinned_as,
    max(job_id) as job_id,
    max(element_id) as element_id,
    max(ticks(start_at)) as start_at
from old_pinned_jobs
group by pinned_as
