-- Components that are neither made nor listed as bought.
-- One row per such row of bom.
select
    rowid as row_id,
    component_id as value,
    parent_id as not_meant,  -- No item is a part of itself.
    count(*) over () as faults
from bom
where
    component_id is not null
    and coalesce(quantity >= 0, true)
    and component_id not in (select known_items.name from known_items)
order by row_id
