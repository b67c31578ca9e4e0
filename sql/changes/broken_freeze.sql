-- The jobs within the freeze that could not keep their place, the earliest first. One row per such job.
select
    job_id,
    count(*) over () as jobs
from job_changes
where in_freeze and change = 'moved'
order by previous_start_at, job_id
