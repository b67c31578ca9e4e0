-- Where each job gets its materials, and each order line its items.
-- One row per job, item, and the lot or supply that gives it.
select
    job_id,
    item_id,
    quantity,
    lot_id,
    supply_id,
    taker_id as work_order_id,
    order_id,
    expected_at
from named_takes
