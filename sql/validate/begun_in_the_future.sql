-- Jobs that have begun, but whose start or release is still to come.
-- One row per such job.
select
    rowid as row_id,
    job_id,
    greatest(fixed_start, release) as not_before,
    count(*) over (partition by true) as faults
from jobs
where remaining is not null and ticks(greatest(fixed_start, release)) > $now
order by row_id
