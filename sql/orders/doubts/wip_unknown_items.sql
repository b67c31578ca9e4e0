-- One row per row of wip whose item the plant does not define.
select
    row_id,
    work_order_id,
    item_id as value,
    count(*) over () as faults
from open_wip
where quantity > 0 and item_id not in (select known_items.name from known_items)
order by row_id
