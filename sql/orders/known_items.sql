-- The items that the plant defines.
-- One row per item.
select item_id as name from items
where item_id is not null
union
select item_id as name from routings
where item_id is not null
union
select parent_id as name from bom
where parent_id is not null
