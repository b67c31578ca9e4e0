-- The frozen jobs. `is_reported` marks those that the floor has reported as running or finished. One row per such job.
select
    keyed_jobs.rowid as job_key,
    keyed_jobs.node // 2 as element_key,
    keyed_jobs.fixed_at,
    case when keyed_jobs.has_begun then 1 else 0 end as is_reported,
    case when pinned_jobs.element_id is null then 0 else 1 end as is_pinned
from keyed_jobs
left join pinned_jobs on keyed_jobs.job_id = pinned_jobs.job_id
where keyed_jobs.fixed_at is not null
