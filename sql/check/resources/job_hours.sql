-- The hours that a job with resources depends on: its element's, and those of all that it holds.
-- One row per such row of the schedule and distinct hours.
with needed as (
    select
        row_id,
        element_key,
        case when during = 'setup' then 0 else 1 end as in_run
    from checked_holds
    where row_id is not null
    union all
    select
        schedule.rowid as row_id,
        checked_elements.element_key,
        1 as in_run
    from schedule
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    where schedule.rowid in (select checked_holds.row_id from checked_holds)
    union all
    select
        row_id,
        size_key as element_key,
        in_run
    from checked_crew_use
)

select
    needed.row_id,
    checked_calendars.hours_key,
    min(checked_calendars.mark) as mark,
    max(needed.in_run) as in_run
from needed
inner join checked_calendars on needed.element_key = checked_calendars.element_key
group by needed.row_id, checked_calendars.hours_key
