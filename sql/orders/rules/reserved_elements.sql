-- Elements that have a name of the explosion's own, but would limit its jobs or stop their clock.
-- One row per such row of elements.
select
    rowid as row_id,
    element_id,
    count(*) over () as faults
from elements
where
    element_id in ('(purchase)', '(lead time)', '(stock)')
    and (kind is distinct from 'unlimited' or calendar_id is not null)
order by row_id
