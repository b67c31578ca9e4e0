-- The ids of one $kind in the stored plan: element, item or order. One row per id.
with named as (
    select
        'element' as kind,
        element_id as name
    from elements
    union
    select
        'order' as kind,
        order_id as name
    from orders
    union
    select
        'item' as kind,
        item_ids.item_id as name
    from (
        select item_id from items
        union
        select item_id from routings
        union
        select parent_id as item_id from bom
        union
        select item_id from stock
    ) as item_ids
)

select name
from named
where kind = $kind and name is not null  -- noqa: RF02
