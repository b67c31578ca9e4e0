-- The jobs of this band that Python plans: all of a thin one, and else those in cells. One row per job.
-- The backward pass ignores how early a job may start.
select
    cell as group_key,
    stage,
    job_key,
    element_key,
    duration,
    coalesce(family_key, -1) as family_key,
    coalesce(fixed_at, $never) as fixed_at,
    -$never as earliest_at
from staged_jobs
where stage between $first_stage and $last_stage and (cell <> -1 or $is_thin)
