-- The jobs that run, or are set up, at some time from $first_at to $last_at. One row per job.
select job_key
from placed
where least(start_at, setup_at) < $last_at and finish_at > $first_at
