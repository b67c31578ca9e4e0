-- The pins of the jobs with these $keys. One row per such pin.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    element_id,
    is_fixed,
    problem
from pinned_jobs
where cast(hash(job_id) >> 1 as bigint) in (select cast(unnest(string_split($keys, ',')) as bigint))
