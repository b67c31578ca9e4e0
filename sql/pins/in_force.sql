-- The pins that still hold a job to an element or a time. One row per such pin.
select
    pinned_jobs.pin_number,
    keyed_jobs.rowid as job_key,
    keyed_jobs.node // 2 as element_key,
    case when pinned_jobs.is_fixed then 1 else 0 end as is_fixed,
    case when pinned_jobs.problem is null then 0 else 1 end as has_given_way
from pinned_jobs
inner join keyed_jobs on pinned_jobs.job_id = keyed_jobs.job_id
where pinned_jobs.element_id is not null or pinned_jobs.start_at is not null
