-- Items of which more is made or bought than the lot rules and the safety stock explain, or too little for the latter.
-- With receipt_wait or a safety stock, a receipt may be left over too, and a co-product always may.
-- One row per such item.
with moves as (
    select
        material_moves.*,
        $receipt_wait is not null or coalesce(checked_items.safety_stock > 0, false) as may_pass_over_receipts
    from material_moves
    left join checked_items on material_moves.item_id = checked_items.item_id
),

totals as (
    select
        item_id,
        sum(case when kind <> 'spare' then quantity end) as left_over,
        sum(case
            when kind in ('spare', 'co-product') then 0
            when kind = 'stock' and moved_at is not null and may_pass_over_receipts then 0
            else quantity - margin
        end) as least_left,
        sum(quantity + margin) as most_left,
        sum(case when kind in ('made', 'bought') then quantity end) as supplied,
        count(case when kind in ('made', 'bought') then 1 end) as lots
    from moves
    group by item_id
),

judged as (
    select
        coalesce(totals.item_id, items.item_id) as item_id,
        coalesce(totals.supplied, 0) as supplied,
        coalesce(totals.left_over, 0) as left_over,
        case
            when
                totals.supplied > 0 and totals.least_left >= cast(
                    coalesce(items.allowance, 0) * case when items.has_lots_apart then totals.lots + 1 else 1 end
                    as decimal(38, 12)
                )
                then 'more than lot sizes explain'
            when items.safety_stock > 0 and not items.is_phantom and coalesce(totals.most_left, 0) < items.safety_stock
                then 'less than its safety_stock'
        end as verdict
    from totals
    full join checked_items as items on totals.item_id = items.item_id
)

select
    item_id,
    supplied,
    left_over,
    verdict,
    count(*) over (partition by true) as faults
from judged
where verdict is not null
order by item_id
