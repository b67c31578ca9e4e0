-- The frozen jobs. `is_reported` marks those that the floor has reported as running or finished. One row per such job.
select
    rowid as job_key,
    node // 2 as element_key,
    fixed_at,
    case when has_begun then 1 else 0 end as is_reported
from keyed_jobs
where fixed_at is not null
