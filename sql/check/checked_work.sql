-- Each job's times as working time, counted from the beginning of its element's hours. A finish is looked up one
-- tick early, since it belongs to the time before it. A time beyond the hours counts as closed.
-- One row per row of the schedule on an element that is not always open.
with timed as (
    select
        schedule.rowid as row_id,
        checked_calendars.hours_key,
        ticks(schedule.start_at) as start_at,
        ticks(schedule.finish_at) - 1 as last_at,
        case when schedule.setup_start_at < schedule.start_at then ticks(schedule.setup_start_at) end as setup_at
    from schedule
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    inner join checked_calendars on checked_elements.element_key = checked_calendars.element_key
),

worked as (
    select
        timed.row_id,
        timed.hours_key,
        coalesce(at_start.is_open, 0) as starts_open,
        coalesce(at_finish.is_open, 0) as finishes_open,
        at_setup.worked + at_setup.is_open * (timed.setup_at - at_setup.from_at) as setup_worked,
        at_start.worked + at_start.is_open * (timed.start_at - at_start.from_at) as start_worked,
        at_finish.worked + at_finish.is_open * (timed.last_at + 1 - at_finish.from_at) as finish_worked
    from timed
    left join checked_hours as at_setup
        on
            timed.hours_key = at_setup.hours_key
            and timed.setup_at // $width = at_setup.bucket -- noqa: RF02
            and timed.setup_at >= at_setup.from_at
            and timed.setup_at < at_setup.to_at
    left join checked_hours as at_start
        on
            timed.hours_key = at_start.hours_key
            and timed.start_at // $width = at_start.bucket -- noqa: RF02
            and timed.start_at >= at_start.from_at
            and timed.start_at < at_start.to_at
    left join checked_hours as at_finish
        on
            timed.hours_key = at_finish.hours_key
            and timed.last_at // $width = at_finish.bucket -- noqa: RF02
            and timed.last_at >= at_finish.from_at
            and timed.last_at < at_finish.to_at
)

select
    row_id,
    hours_key,
    starts_open,
    finishes_open,
    finish_worked,
    finish_worked - start_worked as open_ticks,
    start_worked - coalesce(setup_worked, start_worked) as changeover_ticks,
    coalesce(setup_worked, start_worked) as held_worked
from worked
