-- One row per column of the load chart, from the left.
select
    day_start(min(day)) / 1000000 as start,
    day_start(max(day) + 1) / 1000000 as finish,
    max(day) - min(day) + 1 as days
from held_days
group by period
order by period
