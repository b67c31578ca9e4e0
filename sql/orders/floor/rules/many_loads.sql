-- Steps at which one lot would take too many loads.
-- One row per such step, with its largest oven.
select
    arg_max(step_options.row_id, step_options.batch_capacity) as row_id,
    arg_max(step_options.element_id, step_options.batch_capacity) as element_id,
    min(lot_steps.job_id) as job_id,
    count(*) over () as faults
from lot_steps
inner join step_options on lot_steps.step_key = step_options.step_key
where lot_steps.loads > 1000 and step_options.batch_capacity is not null
group by lot_steps.step_key
order by row_id
