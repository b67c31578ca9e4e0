-- One row per phantom that has stock or a routing.
select
    items.rowid as row_id,
    items.item_id,
    count(*) over () as faults
from items
inner join item_rules on items.item_id = item_rules.item_id
where item_rules.is_phantom and (item_rules.stock > 0 or item_rules.source = 'routing')
order by row_id
