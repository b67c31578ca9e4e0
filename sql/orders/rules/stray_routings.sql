-- Routings of an item that is not in orders, wip, items or bom.
-- One row per such item, with its first row of routings.
with mentioned as (
    select item_id from orders
    union
    select item_id from wip
    union
    select item_id from items
    union
    select component_id as item_id from bom
    union
    select parent_id as item_id from bom
    union
    select recipe_id as item_id from recipes
    where rank > 1
)

select
    min(routings.rowid) as row_id,
    routings.item_id as value,
    count(*) over () as faults
from routings
where
    not exists (
        select 1 from mentioned
        where mentioned.item_id = routings.item_id
    )
group by routings.item_id
order by row_id
