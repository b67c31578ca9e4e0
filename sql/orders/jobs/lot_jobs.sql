-- The jobs of the lots. A step that is too large for its oven becomes full loads and a rest: LOT/STEP, LOT/STEP/load2
-- and so on. Only the first load can have started. `load_share` is the part of the step's pieces in a full load.
-- `previous` is sql/orders/jobs/lot_steps.sql.
-- One row per job, with the jobs of a lot in consecutive rows.
with numbered as (
    select
        *,
        1 as number
    from previous
    union all
    select
        *,
        unnest(generate_series(2, loads)) as number
    from previous
    where loads > 1
),

sized as (
    select
        *,
        least(load_size, pieces - coalesce((number - 1) * load_size, 0)) as size,
        duration_left is not null and number = 1 as has_started
    from numbered
)

select
    lot_key,
    step_key,
    step,
    follows,
    branch,
    cast(number as integer) as number,
    cast(loads as integer) as loads,
    if(number > 1, job_id || '/load' || number, job_id) as job_id,
    element_id,
    size,
    has_started,
    if(has_started, setup_left, setup_time) as setup_time,
    if(has_started, duration_left, setup_time + run_time * if(is_oven, 1, size)) as duration,
    moment(release_at) as release,
    if(has_started, moment(fixed_at), null) as fixed_start,
    family,
    lag,
    max_lag,
    if(loads > 1, load_size / pieces, 1) as load_share,
    case when transfer_batch < pieces then transfer_batch / pieces end as transfer_share
from sized
order by position, step_key, number
