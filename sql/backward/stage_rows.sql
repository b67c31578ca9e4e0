-- What a task has planned, in the columns of placed. One row per job.
select
    job_key,
    cast(element_key as integer) as element_key,
    cast(unit as integer) as unit,
    cast(run as integer) as run,
    start_at,
    finish_at,
    duration,
    due,
    setup_at,
    cast(is_optimal as tinyint) as is_optimal,
    excess
from planned
