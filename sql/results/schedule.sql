-- One row per job of this slice.
select
    keyed_jobs.job_id,
    keyed_elements.element_id,
    cast(placed.unit as integer) as unit,
    cast(nullif(placed.run, 0) as integer) as run,
    moment(placed.start_at) as start_at,
    moment(placed.finish_at) as finish_at,
    span(placed.duration) as duration,
    moment(placed.due) as due_at,
    span(placed.due - placed.finish_at) as earliness,
    moment(nullif(placed.setup_at, $never)) as setup_start_at,
    cast(null as integer) as load
from placed
inner join keyed_jobs on placed.job_key = keyed_jobs.rowid
inner join keyed_elements on placed.element_key = keyed_elements.element_key
where placed.job_key % $slices = $slice and keyed_jobs.rowid % $slices = $slice
