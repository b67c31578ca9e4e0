-- The busiest elements, ranked from 0.
-- One row per row of the load chart.
select
    rank - 1 as rank,
    element_id,
    utilisation,
    count(*) over () as total
from bottlenecks
order by rank
limit $ranked
