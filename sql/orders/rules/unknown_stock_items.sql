-- Stock of an item that no other table has.
-- One row per such row of stock.
select
    rowid as row_id,
    item_id as value,
    count(*) over () as faults
from stock
where item_id is not null and item_id not in (select known_items.name from known_items)
order by row_id
