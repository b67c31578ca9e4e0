-- The periods, each $period long, that hold a date that the plant gives. One row per period.
with dates as (
    select aim as time_at from keyed_products
    union all
    select due as time_at from keyed_products
    union all
    select release_at as time_at from keyed_jobs
    union all
    select fixed_at as time_at from keyed_jobs
    union all
    select $now as time_at
)

select distinct time_at - time_at % $period as period_at
from dates
where time_at is not null
order by period_at
