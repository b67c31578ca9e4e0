-- Between a numeric plant's values and ticks, which are millionths of its time unit.
-- Each file here defines the same macros.

-- A DECIMAL(18,6) in ticks. A double holds the fraction exactly enough, and is ten times as quick as a wide decimal.
create macro ticks(x) as cast(cast(x - x % 1 as decimal(18, 6)) as bigint) * 1000000
+ cast(floor(cast(x % 1 as double) * 1000000 + 0.5) as bigint);

-- A duration or lag of the input in ticks.
create macro span_ticks(x) as cast(floor(x * 1000000 + 0.5) as bigint);

-- Ticks as a time of the results.
create macro moment(x) as cast(cast(x as decimal(18, 0)) * 0.000001 as decimal(18, 6));

-- Ticks as a span of the results, in the time unit.
create macro span(x) as cast(cast(x as decimal(18, 0)) * 0.000001 as decimal(18, 6));

-- The number of the day that holds a tick. Day 0 starts at time 0, and lasts 24 hours' worth of time units.
create macro day_of(x) as (x - case when x < 0 then 86400000000 // $unit_seconds - 1 else 0 end)
// (86400000000 // $unit_seconds);

-- The first tick of a numbered day.
create macro day_start(x) as x * (86400000000 // $unit_seconds);

-- A numbered day as the views show it.
create macro day_name(x) as x;
