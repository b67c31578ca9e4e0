-- Items of which more is made or bought than rounding to lot_multiple explains.
-- One row per such item.
with totals as (
    select
        item_id,
        sum(quantity) as left_over,
        sum(quantity - 0.00000000001) as surely_left,
        sum(case when kind in ('made', 'bought') then quantity end) as supplied
    from material_moves
    group by item_id
)

select
    totals.item_id,
    totals.supplied,
    totals.left_over,
    count(*) over () as faults
from totals
left join items on totals.item_id = items.item_id
where totals.supplied > 0 and totals.surely_left >= coalesce(items.lot_multiple, 0)
order by totals.item_id
