-- The names among which to look for one that was misspelt.
-- One row per item.
select item_id as name from items
union
select item_id as name from routings
union
select parent_id as name from bom
order by name
