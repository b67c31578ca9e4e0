-- One row per cell of the load chart.
select
    rank,
    period,
    round(cast(sum(busy) as double) * $unit / 1000000, cast($digits as integer)) as busy,
    round(cast(sum(available) as double) * $unit / 1000000, cast($digits as integer)) as available
from held_days
group by rank, period
order by rank, period
