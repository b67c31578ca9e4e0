-- The jobs of this stage's cells. One row per job. The backward pass ignores how early a job may start.
select
    cell as group_key,
    job_key,
    element_key,
    duration,
    coalesce(family_key, -1) as family_key,
    coalesce(fixed_at, $never) as fixed_at,
    -$never as earliest_at
from staged_jobs
where stage = $stage and cell is not null
