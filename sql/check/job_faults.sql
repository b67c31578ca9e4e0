-- Each job is planned, on an element and unit that can do it, for its duration, from a time at which it may start.
-- One row per job with a fault.
with judged as (
    select
        job_id,
        own_element_id,
        release,
        fixed_start,
        element_id,
        unit,
        units,
        setup_start_at,
        start_at,
        finish_at,
        duration_ticks,
        coalesce(case when duration_ticks > 0 then open_ticks end, ticks(finish_at) - ticks(start_at)) as worked_ticks,
        case
            when is_missing then 'missing'
            when units is null then 'unknown_element'
            when duration_ticks is null then 'wrong_element'
            when fixed_start is not null and element_id <> own_element_id then 'frozen_elsewhere'
            when unit is null or unit < 1 or unit > units then 'wrong_unit'
        end as place_fault,
        case
            when start_at <> fixed_start then 'frozen_moved'
            when start_at < release then 'before_release'
            when fixed_start is not null then null
            when start_at < moment($now) then 'before_now'
            when setup_start_at < moment($now) then 'changeover_before_now'
        end as start_fault,
        case
            when is_missing then null
            when ticks(start_at) is null or ticks(finish_at) is null then 'no_time'
            when duration_ticks = 0 and finish_at <> start_at then 'wrong_duration'
            when duration_ticks > 0 and starts_open = 0 and fixed_start is null then 'starts_closed'
            when duration_ticks > 0 and finishes_open = 0 then 'finishes_closed'
            when coalesce(open_ticks, ticks(finish_at) - ticks(start_at)) <> duration_ticks then 'wrong_duration'
            when not can_pause and fixed_start is null and open_ticks < ticks(finish_at) - ticks(start_at)
                then 'spans_break'
            when setup_start_at <> start_at and (duration_ticks = 0 or not is_limited) then 'free_changeover'
        end as time_fault
    from checked_jobs
)

select
    job_id,
    own_element_id,
    release,
    fixed_start,
    element_id,
    unit,
    units,
    setup_start_at,
    start_at,
    finish_at,
    duration_ticks,
    worked_ticks,
    place_fault,
    start_fault,
    time_fault,
    count(*) over (partition by true) as faults
from judged
where coalesce(place_fault, start_fault, time_fault) is not null
order by job_id, start_at, element_id, unit
