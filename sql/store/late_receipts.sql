-- The receipts that make an order late, the most urgent first.
-- One row per such receipt.
select
    item_id,
    quantity,
    available_at,
    greatest(expedite_to, moment($now)) as need_at,
    count(*) over () as late_receipts
from receipts
where expedite_to is not null
order by expedite_to, item_id, supply_id
