-- Open order lines for an item that is neither made nor listed as bought.
-- One row per such row of orders.
select
    row_id,
    item_id as value,
    count(*) over () as faults
from open_lines
where item_id is not null and item_id not in (select known_items.name from known_items)
order by row_id
