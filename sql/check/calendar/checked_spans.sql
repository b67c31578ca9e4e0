-- What opens and what closes, in ticks. Shifts and days are local time in `$zone`, which is empty if there is none.
-- One row per shift worked, overtime and closure, and one for the whole horizon, which opens if there is no calendar.
with owners as (
    select
        hours_key,
        calendar_id,
        own_hours_id,
        least_units,
        first_at,
        last_at
    from checked_owners
    where element_key = hours_key
),

days as (
    select
        hours_key,
        calendar_id,
        least_units,
        date '1970-01-01' + cast(unnest(range(first_at // 86400000000 - 3, last_at // 86400000000 + 3)) as integer)
            as shift_date
    from owners
    where calendar_id is not null
),

local_shifts as (
    select
        days.hours_key,
        shifts.valid_from,
        shifts.valid_to,
        coalesce(shifts.units, days.least_units) as units,
        days.shift_date + shifts.from_time as from_at,
        days.shift_date + cast(shifts.to_time <= shifts.from_time as integer) + shifts.to_time as to_at
    from days
    inner join shifts on days.calendar_id = shifts.calendar_id
    where contains(shifts.days, strftime(days.shift_date, '%a')) or shifts.days = cast(days.shift_date as varchar)
),

dated_shifts as (
    select
        hours_key,
        units,
        ticks(valid_from) as valid_from,
        ticks(valid_to) as valid_to,
        epoch_us(if($zone = '', from_at, timezone('UTC', timezone($zone, from_at)))) as from_at,
        epoch_us(if($zone = '', to_at, timezone('UTC', timezone($zone, to_at)))) as to_at
    from local_shifts
),

local_closures as (
    select
        calendar_id,
        element_id,
        ticks(from_at) as from_at,
        ticks(to_at) as to_at,
        date_trunc(
            'day', if($zone = '', make_timestamp(ticks(from_at)), timezone($zone, make_timestamptz(ticks(from_at))))
        ) + interval 1 day as midnight
    from closures
),

closed as (
    select
        calendar_id,
        element_id,
        from_at,
        coalesce(to_at, epoch_us(if($zone = '', midnight, timezone('UTC', timezone($zone, midnight))))) as to_at
    from local_closures
)

select
    hours_key,
    from_at,
    to_at,
    units as opens,
    0 as closes
from dated_shifts
where not coalesce(from_at < valid_from or from_at >= valid_to, false)
union all
select
    hours_key,
    first_at,
    last_at,
    cast(calendar_id is null as integer) as opens,
    0 as closes
from owners
union all
select
    owners.hours_key,
    ticks(overtime.from_at) as from_at,
    ticks(overtime.to_at) as to_at,
    owners.least_units as opens,
    0 as closes
from owners
inner join overtime on owners.own_hours_id = overtime.element_id
union all
select
    owners.hours_key,
    closed.from_at,
    closed.to_at,
    0 as opens,
    1 as closes
from owners
cross join closed
where
    owners.own_hours_id = closed.element_id
    or owners.calendar_id = closed.calendar_id
    or (owners.calendar_id is not null and closed.calendar_id is null and closed.element_id is null)
