-- The schedule as integers. One row per job. Hashes stand for ids, which spares a join and half a million strings.
select
    hash(job_id) as job_key,
    hash(element_id) as element_key,
    unit,
    coalesce(run, 0) as run,
    ticks(coalesce(setup_start_at, start_at)) as held_at,
    ticks(start_at) as start_at,
    ticks(finish_at) as finish_at,
    ticks(due_at) as due_at
from schedule
