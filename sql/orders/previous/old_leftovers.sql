-- How much of each item the previous plan left unused.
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
)

select
    item_id,
    greatest(sum(quantity), 0) as quantity
from moves
group by item_id
