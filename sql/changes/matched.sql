-- The jobs that the previous plan had too. One row per such job.
select job_id
from job_changes
where change <> 'new'
