-- New lots that break their item's rules. A max_lot that leaves no room for the other two does not hold.
-- One row per such lot.
with judged as (
    select
        moves.item_id,
        moves.job_id,
        moves.lot_size as quantity,
        case
            when coalesce(moves.lot_size, 0) <= 0 or moves.lot_size % nullif(items.lot_multiple, 0) <> 0
                then 'be above 0 and fit its lot_multiple'
            when moves.lot_size < items.min_lot then 'reach its min_lot'
            when
                moves.lot_size > items.max_lot
                and moves.lot_size - greatest(items.lot_multiple, case when items.good_share is null then 0 else 1 end)
                >= greatest(items.min_lot, 0.000000000001)
                and moves.lot_size > items.min_lot
                and not items.has_other_yields
                then 'not pass its max_lot'
            when items.is_phantom then 'not be of a phantom'
            when moves.kind = 'bought' and not items.may_be_bought then 'be made, as its item has no can_buy'
        end as rule
    from material_moves as moves
    left join checked_items as items on moves.item_id = items.item_id
    where moves.kind in ('made', 'bought')
)

select
    item_id,
    job_id,
    quantity,
    rule,
    count(*) over (partition by true) as faults
from judged
where rule is not null
order by item_id, job_id
