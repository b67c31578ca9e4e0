-- The routes of the previous plan's lots. The table $lots is that plan's lots, or an empty one.
-- One row per lot that is made.
select
    lot_id,
    item_id,
    order_id,
    route
from $lots
where source = 'routing'
