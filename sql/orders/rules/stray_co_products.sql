-- Co-products that no other table has, which may be misspelt.
-- One row per such row of co_products.
with mentioned as (
    select item_id from items
    union
    select item_id from orders
    union
    select item_id from stock
    union
    select component_id as item_id from bom
)

select
    co_products.rowid as row_id,
    co_products.co_product_id as value,
    count(*) over () as faults
from co_products
anti join mentioned on co_products.co_product_id = mentioned.item_id
where co_products.co_product_id is not null
order by row_id
