-- Jobs whose setup_time is more than their duration, of which it is a part.
-- One row per such job.
select
    rowid as row_id,
    job_id,
    count(*) over (partition by true) as faults
from jobs
where setup_time > duration
order by row_id
