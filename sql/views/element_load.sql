-- One row per element and day, from the first to the last day on which a job takes capacity, but for a year or more
-- in which none does. An unlimited element has a row for each day on which it works. It reads element_load/holds.sql.
with places as materialized (
    select
        elements.element_id,
        element_hours.hours_key,
        case when coalesce(elements.kind, '') not in ('unlimited', '1', '4') then coalesce(elements.units, 1) end
            as units,
        coalesce('equipment ' || elements.equipment_id, 'element ' || elements.element_id) as machine
    from elements
    left join element_hours on elements.element_id = element_hours.element_id
),

-- A job counts against every element of its equipment.
held_days as materialized (
    select
        sharers.element_id,
        holds.held_at,
        holds.start_at,
        holds.finish_at,
        holds.units as taken,
        sharers.units,
        sharers.element_id = holds.element_id as is_own,
        unnest(generate_series(day_of(holds.held_at), day_of(holds.finish_at - 1))) as day
    from holds
    inner join places on holds.element_id = places.element_id
    inner join places as sharers on places.machine = sharers.machine
),

busy_days as (
    select
        day,
        lead(day) over (order by day) as next_day
    from held_days
    where units is not null
    group by day
),

days as (
    select unnest(range(day, case when next_day - day <= 366 then next_day else day + 1 end)) as day
    from busy_days
),

element_days as (
    select
        places.element_id,
        days.day
    from places
    cross join days
    where places.units is not null
    union all
    select distinct
        element_id,
        day
    from held_days
    where units is null
),

open_days as (
    select
        hours_key,
        ticks(open_at) as open_at,
        ticks(close_at) as close_at,
        unnest(generate_series(day_of(ticks(open_at)), day_of(ticks(close_at) - 1))) as day
    from open_hours
),

-- One row per element, day and open span. A closed day has one span of no length.
spans as (
    select
        element_days.element_id,
        element_days.day,
        places.units,
        greatest(day_start(element_days.day), open_days.open_at) as open_at,
        least(
            day_start(element_days.day + cast(places.hours_key is null or open_days.day is not null as integer)),
            open_days.close_at
        ) as close_at
    from element_days
    inner join places on element_days.element_id = places.element_id
    left join open_days on places.hours_key = open_days.hours_key and element_days.day = open_days.day
),

used as (
    select
        spans.element_id,
        spans.day,
        (spans.close_at - spans.open_at) * spans.units as capacity,
        greatest(spans.open_at, held.held_at) as from_at,
        held.taken * greatest(least(spans.close_at, held.finish_at) - from_at, 0) as overlap,
        held.taken * greatest(least(spans.close_at, held.start_at) - from_at, 0) as changing,
        held.is_own,
        spans.open_at
    from spans
    left join held_days as held on spans.element_id = held.element_id and spans.day = held.day
),

by_span as (
    select
        element_id,
        day as day_number,
        sum(case when is_own then overlap else 0 end) as busy,
        sum(case when is_own then changing else 0 end) as changeover,
        capacity - sum(case when not is_own then overlap else 0 end) as available
    from used
    group by element_id, day, open_at, capacity
),

-- Where shifts.units differ, this is all the time that the units of an element are there.
staffed as (
    select
        crew_hours.element_id,
        open_days.day,
        sum(crew_hours.further_units * (
            least(open_days.close_at, day_start(open_days.day + 1))
            - greatest(open_days.open_at, day_start(open_days.day))
        )) as available
    from crew_hours
    inner join open_days on crew_hours.hours_key = open_days.hours_key
    group by crew_hours.element_id, open_days.day
),

by_day as (
    select
        by_span.element_id,
        by_span.day_number,
        least(sum(by_span.busy), min(staffed.available)) as busy,
        least(sum(by_span.available), min(staffed.available)) as available,
        sum(by_span.changeover) as changeover
    from by_span
    left join staffed on by_span.element_id = staffed.element_id and by_span.day_number = staffed.day
    group by by_span.element_id, by_span.day_number
)

select
    element_id,
    day_name(day_number) as day,
    span(busy) as busy,
    span(available) as available,
    busy / nullif(available, 0) as utilisation,
    span(changeover) as changeover
from by_day
