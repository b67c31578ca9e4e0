-- One row per item that the plant names.
select item_id from items
union
select item_id from routings
union
select parent_id as item_id from bom
union
select item_id from stock
