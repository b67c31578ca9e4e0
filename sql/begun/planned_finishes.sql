-- When the previous plan had each finished job end. One row per finished job that it had.
select
    0 as group_key,
    jobs.rowid as row_id,
    previous_jobs.finish_at
from jobs
inner join previous_jobs on jobs.job_id = previous_jobs.job_id
where jobs.remaining = 0
