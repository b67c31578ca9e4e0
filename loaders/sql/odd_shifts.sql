-- Calendars that nothing uses, and shifts that look mistyped, such as 8:00 to 4:00. A shift of 24 hours is meant.
-- One row per such calendar, with no minutes, and per such shift.
with lengths as (
    select
        rowid as place,
        calendar_id,
        left(cast(from_time as varchar), 5) as from_text,
        left(cast(to_time as varchar), 5) as to_text,
        to_time < from_time and to_time > time '00:00' as is_overnight,
        (epoch(to_time) - epoch(from_time) + 86400) % 86400 / 60 as minutes
    from shifts
),

in_use as (
    select calendar_id from $used
)

select
    min(place) as place,
    calendar_id,
    null as from_text,
    null as to_text,
    null as minutes
from lengths
where
    calendar_id is not null
    and not exists (
        select 1 from in_use
        where in_use.calendar_id = lengths.calendar_id
    )
group by calendar_id
union all
select
    place,
    calendar_id,
    from_text,
    to_text,
    minutes
from lengths
where (is_overnight and minutes > 60 * $longest and minutes < 1435) or (minutes > 0 and minutes < $shortest)
order by place, minutes
limit 20
