-- The jobs that a pin holds to its start. One row per such job.
select
    keyed_jobs.rowid as job_key,
    keyed_jobs.node
from pinned_jobs
inner join keyed_jobs on pinned_jobs.job_id = keyed_jobs.job_id
where pinned_jobs.is_fixed
