-- The ways of the lots that have options, each with what chosen_lots said of it before the options were exploded.
-- A lot with a pinned job keeps the way that it has.
-- One row per row of lot_ways, in that order.
select
    lot_ways.real_lot_key as lot,
    lot_ways.order_id,
    lot_ways.due_at,
    lot_ways.item_id,
    lot_ways.number,
    lot_ways.route,
    lot_ways.is_bought,
    lot_ways.rank = 1 as is_first,
    exists (
        from pins
        where starts_with(pins.job_id, lot_ways.real_lot_id || '/')
    ) as is_pinned
from lot_ways
order by lot_ways.rowid
