-- Between a dated plant's values and ticks, which are microseconds since 1970.

create macro ticks(x) as epoch_us(x);

-- Up to a whole second, once the noise of binary fractions is rounded away.
create macro span_ticks(x) as (cast(floor(x * $unit + 0.5) as bigint) + 999999) // 1000000 * 1000000;

create macro moment(x) as make_timestamp(x);

-- To the nearest millionth of the time unit.
create macro span(x) as cast(
    cast((x + case when x < 0 then -1 else 1 end * ($unit_seconds // 2)) // $unit_seconds as decimal(18, 0))
    * 0.000001 as decimal(18, 6)
);

create macro day_of(x) as cast(cast(make_timestamp(x) as date) - date '1970-01-01' as bigint);

create macro day_start(x) as x * 86400000000;

create macro day_name(x) as date '1970-01-01' + cast(x as integer);
