-- Each job is planned, on an element and unit that can do it, for its duration, from a time at which it may start.
-- One row per job with a fault.
with placed as (
    select
        jobs.job_id,
        jobs.element_id as own_element_id,
        jobs.release,
        jobs.fixed_start,
        schedule.element_id,
        schedule.unit,
        schedule.setup_start_at,
        schedule.start_at,
        schedule.finish_at,
        checked_elements.units,
        checked_elements.is_limited,
        checked_work.starts_open,
        checked_work.finishes_open,
        schedule.rowid is null as is_missing,
        span_ticks(
            case when schedule.element_id = jobs.element_id then jobs.duration else alternatives.duration end
        ) as duration_ticks,
        checked_work.finish_worked - checked_work.start_worked as open_ticks,
        ticks(schedule.finish_at) - ticks(schedule.start_at) as clock_ticks
    from jobs
    left join schedule on jobs.job_id = schedule.job_id
    left join checked_elements on schedule.element_id = checked_elements.element_id
    left join alternatives on schedule.job_id = alternatives.job_id and schedule.element_id = alternatives.element_id
    left join checked_work on schedule.rowid = checked_work.row_id
),

judged as (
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
        case when duration_ticks = 0 then clock_ticks else coalesce(open_ticks, clock_ticks) end as worked_ticks,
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
            when $now is not null and ticks(start_at) < $now then 'before_now'
            when $now is not null and ticks(setup_start_at) < $now then 'changeover_before_now'
        end as start_fault,
        case
            when is_missing then null
            when clock_ticks is null then 'no_time'
            when duration_ticks = 0 and clock_ticks <> 0 then 'wrong_duration'
            when duration_ticks > 0 and starts_open = 0 and fixed_start is null then 'starts_closed'
            when duration_ticks > 0 and finishes_open = 0 then 'finishes_closed'
            when coalesce(open_ticks, clock_ticks) <> duration_ticks then 'wrong_duration'
            when setup_start_at <> start_at and (duration_ticks = 0 or not is_limited) then 'free_changeover'
        end as time_fault
    from placed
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
    count(*) over () as faults
from judged
where coalesce(place_fault, start_fault, time_fault) is not null
order by job_id, start_at, element_id, unit
