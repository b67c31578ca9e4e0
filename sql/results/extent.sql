-- How far the plan reaches on each element. One row per element that has jobs.
select
    element_key,
    min(least(start_at, setup_at)) as first_at,
    min(start_at) as first_start,
    max(finish_at) as last_at
from placed
group by element_key
order by element_key
