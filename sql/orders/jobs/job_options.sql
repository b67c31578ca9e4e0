-- Where each job that has a choice can be done, unless it has started. `rank` 1 is the job's own element.
-- Its `preference` is 1, even where the step's first choice is too small for the job.
-- One row per such job and element that is large enough for it.
select
    lot_jobs.rowid as row_id,
    lot_jobs.job_id,
    step_options.element_id,
    step_options.setup_time,
    step_options.setup_time + step_options.run_time * if(step_options.batch_capacity is null, lot_jobs.size, 1)
        as duration,
    row_number() over best_first as rank,
    step_options.preference - first_value(step_options.preference) over best_first + 1 as preference
from lot_jobs
inner join step_options on lot_jobs.step_key = step_options.step_key
where not lot_jobs.has_started and coalesce(lot_jobs.size <= step_options.batch_capacity * (1 + 1e-12), true)
window best_first as (
    partition by lot_jobs.rowid
    order by
        step_options.preference,
        step_options.element_id <> lot_jobs.element_id,
        step_options.run_time,
        step_options.element_id
)
