-- The jobs that have not been planned anew. One row per job.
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
    placed.excess
from placed
where not exists (
    select 1 from planned
    where planned.job_key = placed.job_key
)
