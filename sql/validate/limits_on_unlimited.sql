-- Unlimited elements with units or a shortest pause, which do not apply to them.
-- One row per such element.
select
    rowid as row_id,
    element_id,
    count(*) over (partition by true) as faults
from elements
where kind in ('unlimited', '1', '4') and (units > 1 or min_idle > 0)
order by row_id
