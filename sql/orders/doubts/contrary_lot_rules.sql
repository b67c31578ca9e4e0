-- One row per item whose largest lot that fits max_lot and lot_multiple is nothing, or below min_lot.
select
    rowid as row_id,
    item_id,
    count(*) over () as faults
from items
where max_lot > 0 and max_lot - coalesce(max_lot % nullif(lot_multiple, 0), 0) < greatest(min_lot, 0.000000000001)
order by row_id
