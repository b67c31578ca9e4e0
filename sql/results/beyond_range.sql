-- The jobs that reach beyond the range of a plan, nearest first. One row per job.
select job_key
from placed
where least(start_at, setup_at) < $first_at or finish_at > $last_at
order by least(abs(start_at - $first_at), abs(finish_at - $last_at)), job_key
