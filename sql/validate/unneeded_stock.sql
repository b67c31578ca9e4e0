-- Stock of an item that no other table has, as in the list of a whole warehouse.
-- One row per such row of stock. First come those that differ from a known item only in case.
with known as (
    select item_id from items
    union
    select item_id from routings
    union
    select parent_id as item_id from bom
),

likenesses as (
    select distinct lower(item_id) as likeness from known
)

select
    stock.rowid as row_id,
    stock.item_id as value,
    count(*) over (partition by true) as faults
from stock
left join likenesses on lower(stock.item_id) = likenesses.likeness
where
    not exists (
        select 1 from known
        where known.item_id = stock.item_id
    )
order by likenesses.likeness asc nulls last, row_id asc
