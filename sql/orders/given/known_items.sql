-- The items that the plant defines, and how each is got: by its routing, by a lead time, or by purchase.
-- One row per item.
with mentions as (
    select
        item_id,
        1 as way
    from routings
    union all
    select
        parent_id as item_id,
        2 as way
    from bom
    union all
    select
        item_id,
        3 as way
    from items
)

select
    item_id as name,
    case min(way) when 1 then 'routing' when 2 then 'lead time' else 'purchase' end as source
from mentions
where item_id is not null
group by item_id
