-- One row per job that is frozen, is pinned to a time or has a release, by job. One that has begun is frozen unless it
-- had to be put off. A pin that has given way leaves its time as a release.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    cast(fixed_start is not null and job_id not in (select displaced_jobs.job_id from displaced_jobs) as bigint)
        as is_frozen,
    ticks(coalesce(fixed_start, release)) as not_before
from jobs
where
    ((fixed_start is not null and (remaining is null or $now is null)) or (release is not null and remaining is null))
    and job_id not in (
        select pinned_jobs.job_id from pinned_jobs
        where pinned_jobs.start_at is not null
    )
union all
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    cast(is_fixed as bigint) as is_frozen,
    ticks(start_at) as not_before
from pinned_jobs
where start_at is not null
union all
select
    cast(hash(jobs.job_id) >> 1 as bigint) as job_key,
    1 as is_frozen,
    ticks(schedule.start_at) as not_before
from jobs
inner join schedule on jobs.job_id = schedule.job_id
where jobs.remaining is not null and ticks(schedule.start_at) <= $now
order by job_key
