-- The stored schedule as the solver holds one. One row per job. Its choice of resources is in previous_holds.
select
    keyed_jobs.rowid as job_key,
    keyed_elements.element_key,
    schedule.unit,
    ticks(schedule.start_at) as start_at,
    ticks(schedule.finish_at) as finish_at,
    coalesce(ticks(schedule.setup_start_at), $never) as setup_at,
    -1 as choice
from schedule
inner join keyed_jobs on schedule.job_id = keyed_jobs.job_id
inner join keyed_elements on schedule.element_id = keyed_elements.element_id
