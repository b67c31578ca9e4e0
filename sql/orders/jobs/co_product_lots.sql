-- One row per lot and co-product that it gives.
select
    named_lots.lot_id,
    lot_outputs.item_id,
    lot_outputs.quantity
from lot_outputs
inner join named_lots on lot_outputs.lot_key = named_lots.lot_key
order by named_lots.rowid, lot_outputs.item_id
