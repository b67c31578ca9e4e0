-- The names among which to look for one that was misspelt.
-- One row per job.
select distinct job_id as name
from jobs
where job_id is not null
order by name
