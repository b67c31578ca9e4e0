-- Jobs that are frozen at a time before their release.
-- One row per such job.
select
    rowid as row_id,
    fixed_start,
    release,
    count(*) over (partition by true) as faults
from jobs
where fixed_start < release and remaining is null
order by row_id
