-- Items with a routing that may be bought, but have no time for that.
-- One row per such row of items.
select
    rowid as row_id,
    item_id,
    count(*) over () as faults
from items
where can_buy and lead_time is null and item_id in (select routings.item_id from routings)
order by row_id
