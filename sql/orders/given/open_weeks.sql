-- Each calendar's usual week: the hours of its open days in order, how much clock time an open hour takes on average,
-- and a bound on the time for which it stays closed. Spans are in the plant's time unit.
-- One row per calendar.
with weekly as (
    select
        shifts.calendar_id,
        week.weekday,
        epoch(shifts.from_time) as from_second,
        epoch(shifts.to_time) + case when shifts.to_time <= shifts.from_time then 86400 else 0 end as to_second
    from shifts
    inner join unnest(['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun']) with ordinality as week (name, weekday)
        on contains(shifts.days, week.name)
),

apart as (
    select
        calendar_id,
        weekday,
        to_second - greatest(from_second, max(to_second) over (
            partition by calendar_id, weekday order by from_second, to_second
            rows between unbounded preceding and 1 preceding
        )) as seconds
    from weekly
),

days as (
    select
        calendar_id,
        weekday,
        least(sum(greatest(seconds, 0)), 86400) as seconds
    from apart
    group by calendar_id, weekday
)

select
    calendar_id,
    list(seconds / $unit_seconds order by weekday) as day_lengths,
    7 * 86400 / sum(seconds) as stretch,
    ((8 - count(*)) * 86400 - min(seconds)) / $unit_seconds as longest_gap
from days
group by calendar_id
