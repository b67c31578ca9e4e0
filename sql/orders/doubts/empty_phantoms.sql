-- One row per item that is marked as a phantom and has no components.
select
    items.rowid as row_id,
    items.item_id,
    count(*) over () as faults
from items
inner join item_rules on items.item_id = item_rules.item_id
where items.phantom and not item_rules.is_phantom
order by row_id
