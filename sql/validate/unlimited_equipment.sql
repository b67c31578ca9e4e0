-- Unlimited elements that claim to be a physical machine.
-- One row per such element.
select
    rowid as row_id,
    equipment_id,
    count(*) over (partition by true) as faults
from elements
where equipment_id is not null and kind in ('unlimited', '1', '4')
order by row_id
