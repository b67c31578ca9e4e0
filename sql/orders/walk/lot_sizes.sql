-- The lots that the walk of one level has made. A quantity comes as whole units and trillionths, and none as -1.
-- One row per lot.
select
    lot_key,
    order_key,
    item_key,
    cast(quantity_whole as decimal(38, 12)) + quantity_part * 0.000000000001 as quantity,
    cast(good_whole as decimal(38, 12)) + good_part * 0.000000000001 as good,
    need_at,
    null as covered,
    number,
    nullif(wip_key, -1) as wip_key,
    is_for_stock = 1 as is_for_stock
from walked_lots
