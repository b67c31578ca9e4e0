-- How much of each item the previous plan left unused, and since when it has wanted a lot for the safety stock that
-- has not begun.
-- One row per item that it had any of.
with moves as (
    select
        item_id,
        quantity
    from old_supplies
    union all
    select
        item_id,
        good_quantity as quantity
    from old_lots
    union all
    select
        item_id,
        -quantity as quantity
    from old_allocations
),

shortfalls as (
    select
        old_lots.item_id,
        min(ticks(old_products.due) - span_ticks(old_products.safety_time)) as short_since
    from old_products
    inner join old_lots on old_products.job_id = old_lots.last_job
    inner join lot_fates on old_lots.lot_id = lot_fates.lot_id
    where old_products.for_stock and not lot_fates.has_begun
    group by old_lots.item_id
)

select
    moves.item_id,
    greatest(sum(moves.quantity), 0) as quantity,
    min(shortfalls.short_since) as short_since
from moves
left join shortfalls on moves.item_id = shortfalls.item_id
group by moves.item_id
