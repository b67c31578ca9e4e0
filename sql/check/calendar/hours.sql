-- Time cut at every edge of a shift or closure, with the working time before each piece. A piece is open when it
-- lies in some shift and in no closure.
-- One row per piece and bucket of time that it touches.
with owners as (
    select hours_key, calendar_id, closed_element_id, first_at, last_at
    from checked_owners
    where element_key = hours_key
),

days as (
    select
        hours_key,
        calendar_id,
        date '1970-01-01' + cast(unnest(range(first_at // 86400000000 - 3, last_at // 86400000000 + 3)) as integer)
            as shift_date
    from owners
    where calendar_id is not null
),

local_shifts as (
    select
        days.hours_key,
        days.shift_date + shifts.from_time as from_at,
        days.shift_date + cast(shifts.to_time <= shifts.from_time as integer) + shifts.to_time as to_at
    from days
    inner join shifts on days.calendar_id = shifts.calendar_id
    where contains(shifts.days, strftime(days.shift_date, '%a'))
),

-- The day is read through text, since this must also bind where times are numbers.
closed_days as (
    select
        calendar_id,
        element_id,
        ticks(from_at) as from_at,
        ticks(to_at) as to_at,
        cast(try_cast(left(cast(from_at as varchar), 10) as date) + 1 as timestamp) as midnight
    from closures
),

spans as (
    select
        hours_key,
        epoch_us(if($zone = '', from_at, timezone('UTC', timezone($zone, from_at)))) as from_at,
        epoch_us(if($zone = '', to_at, timezone('UTC', timezone($zone, to_at)))) as to_at,
        1 as opens,
        0 as closes
    from local_shifts
    union all
    select hours_key, first_at, last_at, cast(calendar_id is null as integer) as opens, 0 as closes
    from owners
    union all
    select
        owners.hours_key,
        closed_days.from_at,
        coalesce(
            closed_days.to_at,
            epoch_us(if($zone = '', closed_days.midnight, timezone('UTC', timezone($zone, closed_days.midnight))))
        ) as to_at,
        0 as opens,
        1 as closes
    from owners
    cross join closed_days
    where
        owners.closed_element_id = closed_days.element_id
        or owners.calendar_id = closed_days.calendar_id
        or (owners.calendar_id is not null and closed_days.calendar_id is null and closed_days.element_id is null)
),

edges as (
    select
        spans.hours_key,
        least(greatest(if(sides.side = 1, spans.from_at, spans.to_at), owners.first_at), owners.last_at) as edge_at,
        sum(spans.opens * sides.side) as opens,
        sum(spans.closes * sides.side) as closes
    from spans
    inner join owners on spans.hours_key = owners.hours_key
    cross join (values (1), (-1)) as sides (side)
    where spans.from_at < spans.to_at
    group by spans.hours_key, edge_at
),

pieces as (
    select
        hours_key,
        edge_at as from_at,
        lead(edge_at) over in_time as to_at,
        cast(sum(opens) over in_time > 0 and sum(closes) over in_time = 0 as bigint) as is_open
    from edges
    window in_time as (partition by hours_key order by edge_at)
),

summed as (
    select
        hours_key,
        from_at,
        to_at,
        is_open,
        sum(is_open * (to_at - from_at)) over (partition by hours_key order by from_at)
        - is_open * (to_at - from_at) as worked
    from pieces
    where to_at is not null
)

select
    hours_key,
    from_at,
    to_at,
    is_open,
    cast(worked as bigint) as worked,
    unnest(generate_series(from_at // $width, (to_at - 1) // $width)) as bucket
from summed
