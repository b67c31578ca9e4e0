-- Where each job that has a choice can be done, unless it has started. `rank` 1 is the job's own element.
-- One row per such job and element that is large enough for it.
select
    lot_jobs.rowid as row_id,
    lot_jobs.job_id,
    step_options.element_id,
    step_options.setup_time,
    step_options.setup_time + step_options.run_time * if(step_options.batch_capacity is null, lot_jobs.size, 1)
        as duration,
    row_number() over (
        partition by lot_jobs.rowid
        order by step_options.element_id <> lot_jobs.element_id, step_options.run_time, step_options.element_id
    ) as rank
from lot_jobs
inner join step_options on lot_jobs.step_key = step_options.step_key
where not lot_jobs.has_started and coalesce(lot_jobs.size <= step_options.batch_capacity * (1 + 1e-12), true)
