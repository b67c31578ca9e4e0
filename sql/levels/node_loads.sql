-- The work of each node, in millions of ticks so that it cannot overflow. One row per node that has jobs.
select
    node,
    count(*) as jobs,
    count(family_key) as family_jobs,
    count(fixed_at) as frozen_jobs,
    cast(sum(coalesce(duration, 0) // 1000000) as bigint) as work
from keyed_jobs
where node is not null
group by node
order by node
