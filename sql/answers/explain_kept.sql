-- One row per job that is where the previous plan had it, by job.
select cast(hash(job_id) >> 1 as bigint) as job_key
from job_changes
where change = 'kept'
order by job_key
