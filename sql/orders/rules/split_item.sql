-- One row, for the item with this key.
select
    items.rowid as row_id,
    items.item_id
from items
inner join item_rules on items.item_id = item_rules.item_id
where item_rules.item_key = $item_key  -- noqa: RF02
