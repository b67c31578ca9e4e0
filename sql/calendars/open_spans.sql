-- When each set of hours is open: in a shift or in overtime, and in no closure. One row per unbroken span.
-- Outside the horizon, from $first_at to $last_at, all hours count as open, so no search for open time can fail.
-- $left_out lists, between bars, the rows of overtime that do not count. Hours count as open only while their shifts
-- together give at least $least_units. A shift with no units gives all that are needed, and so does overtime.
with hours as (
    select distinct
        hours_key,
        calendar_id,
        own_hours_id
    from keyed_elements
    where hours_key > 0
),

-- A shift names a day by its weekday or by its date, so each day has two rows. Matching equal names stays quick even
-- for an ERP's calendar, which has a shift for each machine and date.
days as (
    select
        date '1970-01-01' + numbers.day_number::integer as day,
        unnest([strftime(day, '%a'), day::varchar]) as day_name
    from range($first_day, $last_day) as numbers (day_number)
),

named_days as (
    select
        calendar_id,
        from_time,
        to_time,
        valid_from,
        valid_to,
        least(units, $least_units) as units, -- noqa: RF02
        unnest(string_split(days, ',')) as day_name
    from shifts
),

shift_days as (
    select
        hours.hours_key,
        shifts.units,
        ticks(shifts.valid_from) as valid_from,
        ticks(shifts.valid_to) as valid_to,
        epoch_us(timezone($zone, days.day + shifts.from_time)) as from_at,
        epoch_us(timezone($zone, days.day + (shifts.to_time <= shifts.from_time)::integer + shifts.to_time)) as to_at
    from hours
    inner join named_days as shifts on hours.calendar_id = shifts.calendar_id
    inner join days on shifts.day_name = days.day_name
),

worked_shifts as (
    select
        hours_key,
        from_at,
        to_at,
        units
    from shift_days
    where from_at >= coalesce(valid_from, -$never) and from_at < coalesce(valid_to, $never)
    union all
    select
        hours_key,
        -$never as from_at,
        case when calendar_id is null then $never else $first_at end as to_at,
        $least_units as units  -- noqa: RF02
    from hours
    union all
    select
        hours_key,
        $last_at as from_at,
        $never as to_at,
        $least_units as units  -- noqa: RF02
    from hours
    union all
    select
        hours.hours_key,
        ticks(overtime.from_at) as from_at,
        ticks(overtime.to_at) as to_at,
        $least_units as units  -- noqa: RF02
    from hours
    inner join overtime on hours.own_hours_id = overtime.element_id
    where not contains($left_out, '|' || overtime.rowid || '|')  -- noqa: RF02
),

closed as (
    select
        hours.hours_key,
        greatest(ticks(closures.from_at), $first_at) as from_at,
        least(coalesce(ticks(closures.to_at), epoch_us(timezone(
            $zone, date_trunc('day', timezone($zone, make_timestamptz(ticks(closures.from_at)))) + interval 1 day
        ))), $last_at) as to_at
    from hours
    inner join closures
        on
            hours.calendar_id = closures.calendar_id
            or hours.own_hours_id = closures.element_id
            or (hours.calendar_id is not null and closures.calendar_id is null and closures.element_id is null)
),

-- One closure outweighs any number of shifts.
changes as (
    select
        hours_key,
        unnest([from_at, to_at]) as time_at,
        unnest([units, -units]) as change
    from worked_shifts
    where from_at < to_at
    union all
    select
        hours_key,
        unnest([from_at, to_at]) as time_at,
        unnest([-1000000000, 1000000000]) * $least_units as change
    from closed
    where from_at < to_at
),

turns as (
    select
        hours_key,
        time_at,
        sum(sum(change)) over (partition by hours_key order by time_at) >= $least_units as is_open
    from changes
    group by hours_key, time_at
    qualify is_open <> (sum(sum(change)) over (partition by hours_key order by time_at) - sum(change) >= $least_units)
),

spans as (
    select
        hours_key,
        time_at as open_at,
        lead(time_at) over (partition by hours_key order by time_at) as close_at
    from turns
    qualify is_open
)

select
    hours_key,
    open_at,
    close_at,
    (sum(close_at - open_at) over (partition by hours_key order by open_at) - (close_at - open_at) - $never)::bigint
        as worked
from spans
order by hours_key, open_at
