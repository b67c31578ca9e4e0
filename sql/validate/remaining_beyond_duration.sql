-- Running jobs with more work left than they had in all.
-- One row per such job.
select
    rowid as row_id,
    job_id,
    count(*) over (partition by true) as faults
from jobs
where remaining > duration
order by row_id
