-- One row per job that is frozen or has a release.
select
    hash(job_id) as job_key,
    fixed_start is not null as is_frozen,
    ticks(coalesce(fixed_start, release)) as not_before
from jobs
where fixed_start is not null or release is not null
