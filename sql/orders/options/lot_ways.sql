-- The ways in which each lot with options can be got. The real lot is the way of rank 1.
-- One row per such lot and way.
select
    named_lots.lot_id,
    real_lots.lot_id as real_lot_id,
    real_lots.lot_key as real_lot_key,
    named_lots.order_id,
    ticks(named_lots.due) as due_at,
    named_lots.item_id,
    named_lots.number,
    named_lots.rank,
    named_lots.route,
    named_lots.source = 'purchase' as is_bought
from named_lots
inner join named_lots as real_lots on coalesce(named_lots.of_lot_key, named_lots.lot_key) = real_lots.lot_key
where real_lots.lot_key in (select lot_options.of_lot_key from lot_options)
order by real_lots.rowid, named_lots.rank
