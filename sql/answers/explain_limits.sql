-- One row per job that is frozen or has a release, by job.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    cast(fixed_start is not null as bigint) as is_frozen,
    ticks(coalesce(fixed_start, release)) as not_before
from jobs
where fixed_start is not null or release is not null
order by job_key
