-- The takes that the walk of one level has made. A quantity comes as whole units and trillionths, and none as -1.
-- One row per need and the lot or supply that it takes from.
select
    order_key,
    item_key,
    nullif(taker_key, -1) as taker_key,
    step_key,
    cast(quantity_whole as decimal(38, 12)) + quantity_part * 0.000000000001 as quantity,
    nullif(lot_key, -1) as lot_key,
    nullif(supply_id, -1) as supply_id,
    need_at
from walked_takes
