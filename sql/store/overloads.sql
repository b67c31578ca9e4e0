-- The overloads, the worst first. One row per overload, each with the count of all.
select
    element_id,
    alternatives,
    from_at,
    to_at,
    shortfall,
    count(*) over () as total
from overloads
order by shortfall desc, element_id asc, alternatives asc
