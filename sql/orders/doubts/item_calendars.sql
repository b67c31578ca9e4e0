-- One row per item with a lead time whose calendar has no usual week.
select
    items.rowid as row_id,
    items.item_id,
    items.calendar_id as value,
    count(*) over () as faults
from items
inner join item_rules on items.item_id = item_rules.item_id
where items.calendar_id is not null and item_rules.calendar_id is null and item_rules.source <> 'routing'
order by row_id
