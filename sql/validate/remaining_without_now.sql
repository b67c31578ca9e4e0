-- Jobs that have begun, in a plant that does not say what time it is.
-- One row per such job.
select
    rowid as row_id,
    job_id,
    count(*) over (partition by true) as faults
from jobs
where remaining is not null and $now is null
order by row_id
