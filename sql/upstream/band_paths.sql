-- The paths from other stages into the jobs of backward/band_jobs.sql. One row per link.
select
    staged_jobs.cell as group_key,
    upstream.stage,
    upstream.job_key,
    upstream.work
from upstream
inner join staged_jobs on upstream.job_key = staged_jobs.job_key
where
    upstream.stage between $first_stage and $last_stage
    and staged_jobs.stage between $first_stage and $last_stage
    and (staged_jobs.cell <> -1 or $is_thin)
