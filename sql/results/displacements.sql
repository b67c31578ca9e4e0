-- The jobs that could not stay frozen, and when they start. One row per such job, the first one first.
select
    displaced_jobs.job_id,
    displaced_jobs.fixed_start,
    schedule.start_at
from displaced_jobs
inner join schedule on displaced_jobs.job_id = schedule.job_id
order by displaced_jobs.fixed_start, displaced_jobs.job_id
