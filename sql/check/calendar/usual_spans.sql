-- The longest time for which the weekly shifts keep each element open, and a week at the most. Two weeks are laid out
-- in seconds, so that a span may go on from Sunday into Monday.
-- One row per element.
with weekly as (
    select
        shifts.calendar_id,
        days.number * 86400 + epoch(shifts.from_time) as from_second,
        (days.number + cast(shifts.to_time <= shifts.from_time as integer)) * 86400 + epoch(shifts.to_time) as to_second
    from shifts
    inner join range(14) as days (number)
        on contains(shifts.days, strftime(date '2024-01-01' + cast(days.number as integer), '%a'))
    where shifts.valid_from is null and shifts.valid_to is null and shifts.units is distinct from 0
),

marked as (
    select
        *,
        coalesce(from_second > max(to_second) over (
            partition by calendar_id order by from_second, to_second rows between unbounded preceding and 1 preceding
        ), true) as opens
    from weekly
),

numbered as (
    select
        *,
        count(*) filter (opens) over (partition by calendar_id order by from_second, to_second) as span_number
    from marked
),

spans as (
    select
        calendar_id,
        max(to_second) - min(from_second) as seconds
    from numbered
    group by calendar_id, span_number
)

select
    elements.rowid as element_key,
    cast(1000000 * least(if(elements.calendar_id is null, 604800, coalesce(max(spans.seconds), 0)), 604800) as bigint)
        as span_ticks
from elements
left join spans on elements.calendar_id = spans.calendar_id
group by elements.rowid, elements.calendar_id
