-- Calendars whose shifts all have an end, with the last day on which one of them starts.
-- One row per element that works to such a calendar; the element in question first, then the earliest end.
with last_weeks as (
    select
        calendar_id,
        days,
        try_cast(days as date) as own_day,
        cast(timezone($zone, make_timestamptz(ticks(valid_to) - 1)) as date) - cast(unnest(range(7)) as integer) as day
    from shifts
),

ended as (
    select
        calendar_id,
        max(coalesce(own_day, case when contains(days, strftime(day, '%a')) then day end)) as last_day
    from last_weeks
    group by calendar_id
    having bool_and(coalesce(own_day, day) is not null) and last_day < date '2200-01-01'
)

select
    elements.rowid as row_id,
    elements.element_id,
    ended.calendar_id,
    cast(ended.last_day as varchar) as last_day
from elements
inner join ended on elements.calendar_id = ended.calendar_id
order by elements.element_id <> $element_id, ended.last_day, row_id -- noqa: RF02
