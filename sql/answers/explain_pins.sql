-- The pins of the jobs with these $keys. One row per such pin.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    element_id,
    ticks(start_at) as start_at,
    problem
from pinned_jobs
where cast(hash(job_id) >> 1 as bigint) in (select cast(unnest(string_split($keys, ',')) as bigint))
