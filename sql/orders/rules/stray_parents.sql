-- Bills of material of an item that is not in orders, wip, items or routings, and that is part of nothing.
-- One row per such item, with its first row of bom.
with mentioned as (
    select item_id from orders
    union
    select item_id from wip
    union
    select item_id from items
    union
    select item_id from routings
    union
    select component_id as item_id from bom
)

select
    min(bom.rowid) as row_id,
    bom.parent_id as value,
    count(*) over () as faults
from bom
where
    not exists (
        select 1 from mentioned
        where mentioned.item_id = bom.parent_id
    )
group by bom.parent_id
order by row_id
