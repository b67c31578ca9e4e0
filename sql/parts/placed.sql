-- The plan, with the jobs that have been planned anew in their new places. One row per job.
select
    placed.job_key,
    placed.element_key,
    placed.unit,
    placed.run,
    placed.start_at,
    placed.finish_at,
    placed.duration,
    placed.due,
    placed.setup_at,
    placed.is_optimal,
    placed.excess,
    placed.choice
from placed
where
    not exists (
        select 1 from planned
        where planned.job_key = placed.job_key
    )
union all
select
    job_key,
    element_key,
    unit,
    run,
    start_at,
    finish_at,
    duration,
    due,
    setup_at,
    is_optimal,
    excess,
    choice
from planned
where job_key >= 0
