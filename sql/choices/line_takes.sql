-- The table line_parts, in its order.
-- One row per line that may ship in parts, and take.
select
    order_id,
    due_at,
    item_id,
    min_shipment,
    quantity,
    is_from_new_lot
from line_parts
order by rowid
