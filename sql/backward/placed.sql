-- The plan in ticks, with no rows yet. One row per job; the figures of the theorems are repeated on each job of a run.
select
    job_key,
    element_key,
    cast(0 as integer) as unit,
    cast(0 as integer) as run,
    duration as start_at,
    duration as finish_at,
    duration,
    duration as due,
    duration as setup_at,
    cast(0 as tinyint) as is_optimal,
    duration as excess
from staged_jobs
where false
