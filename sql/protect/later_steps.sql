-- The jobs that began no route in the previous plan. One row per such job.
select keyed_jobs.rowid as job_key
from previous_later_steps
inner join keyed_jobs on previous_later_steps.job_id = keyed_jobs.job_id
