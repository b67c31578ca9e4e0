-- Where each step of a routing can be done, unless it has started. `rank` 1 is the job's own element.
-- One row per such job and element that is large enough for it.
select
    lot_loads.row_id,
    lot_loads.number,
    lot_loads.job_id,
    step_options.element_id,
    step_options.setup_time,
    step_options.setup_time + step_options.run_time * if(step_options.batch_capacity is null, lot_loads.pieces, 1)
        as duration,
    row_number() over (
        partition by lot_loads.row_id, lot_loads.number
        order by step_options.element_id <> lot_loads.element_id, step_options.run_time, step_options.element_id
    ) as rank
from lot_loads
inner join step_options on lot_loads.step_key = step_options.step_key
where
    not lot_loads.has_started
    and coalesce(lot_loads.pieces <= step_options.batch_capacity * (1 + 1e-12), true)
