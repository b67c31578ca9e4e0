-- A step that is too large for its oven becomes full loads and a rest: LOT/STEP, LOT/STEP/load2 and so on. Only the
-- first can have started. A job has the pieces from `first_part` to `last_part` of the lot.
-- One row per job.
with numbered as (
    select
        *,
        pieces as step_pieces,
        unnest(generate_series(1, loads)) as number
    from lot_steps
)

select
    step_key,
    row_id,
    number,
    job_id || if(number > 1, '/load' || number, '') as job_id,
    element_id,
    duration,
    release,
    family,
    has_started and number = 1 as has_started,
    if(number = 1, fixed_start, null) as fixed_start,
    least(load_size, step_pieces - coalesce((number - 1) * load_size, 0)) as pieces,
    if(loads > 1, (number - 1) * load_size / step_pieces, 0) as first_part,
    if(loads > 1, number * load_size / step_pieces, 1) as last_part
from numbered
