-- One row per resource that is held until a later job.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    element_id,
    until_job,
    ticks(finish_at) as finish_at
from resource_use
where until_job is not null
