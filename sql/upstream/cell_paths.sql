-- The paths that enter this stage's cells. One row per link.
select
    staged_jobs.cell as group_key,
    upstream.job_key,
    upstream.work
from upstream
inner join staged_jobs on upstream.job_key = staged_jobs.job_key
where upstream.stage = $stage and staged_jobs.stage = $stage and staged_jobs.cell is not null
