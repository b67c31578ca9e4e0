-- The columns of sql/lots/hold_ups.sql, where nothing is held up.
-- No rows.
select
    lot_id,
    supply_id,
    cast(0 as bigint) as behind
from allocations
where false
