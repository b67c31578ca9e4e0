-- One row per row of resource_use, by job.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    cast(hash(element_id) >> 1 as bigint) as element_key,
    cast(units as bigint) as units,
    ticks(start_at) as start_at,
    ticks(finish_at) as finish_at,
    cast(during = 'setup' as bigint) as for_setup,
    cast(hash(coalesce(until_job, job_id)) >> 1 as bigint) as freed_by
from resource_use
order by job_key, element_id
