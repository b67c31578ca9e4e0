-- Co-products of an item that is never a lot that is made.
-- One row per such row of co_products.
select
    rowid as row_id,
    item_id as value,
    count(*) over () as faults
from co_products
where
    item_id not in (
        select known_items.name from known_items
        where known_items.source <> 'purchase'
    )
order by row_id
