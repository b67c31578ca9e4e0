-- The jobs that a step has planned anew. One row per job.
select job_key
from planned
