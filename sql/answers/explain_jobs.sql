-- The schedule as integers. One row per job. Hashes stand for ids, which spares a join and half a million strings.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    cast(hash(element_id) >> 1 as bigint) as element_key,
    cast(unit as bigint) as unit,
    cast(coalesce(run, 0) as bigint) as run,
    ticks(coalesce(setup_start_at, start_at)) as held_at,
    ticks(start_at) as start_at,
    ticks(finish_at) as finish_at,
    ticks(due_at) as due_at,
    cast(coalesce(load, 0) as bigint) as load
from schedule
