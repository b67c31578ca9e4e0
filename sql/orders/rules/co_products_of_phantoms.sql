-- Phantoms that are to give a co-product.
-- One row per such row of items.
select
    rowid as row_id,
    item_id,
    count(*) over () as faults
from items
where phantom and item_id in (select given_outputs.item_id from given_outputs)
order by row_id
