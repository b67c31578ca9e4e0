-- Lots whose quantity is not a positive multiple of the item's lot_multiple.
-- One row per such lot.
select
    moves.item_id,
    moves.job_id,
    moves.quantity,
    count(*) over () as faults
from material_moves as moves
left join items on moves.item_id = items.item_id
where
    moves.kind in ('made', 'bought')
    and (coalesce(moves.quantity, 0) <= 0 or moves.quantity % nullif(items.lot_multiple, 0) <> 0)
order by moves.item_id, moves.job_id
