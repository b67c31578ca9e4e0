-- The largest lot so far, or the largest need of a lot, with the row of bom that makes it.
-- One row.
with amounts as (
    select
        order_key,
        item_key,
        cast(quantity as double) as quantity,
        null as row_id
    from lot_sizes
    union all
    select
        lot_sizes.order_key,
        item_uses.item_key,
        cast(lot_sizes.quantity as double) * cast(item_uses.quantity as double) as quantity,
        item_uses.row_id
    from lot_sizes
    inner join item_uses on lot_sizes.item_key = item_uses.parent_key
)

select
    order_dates.order_id,
    item_rules.item_id,
    amounts.quantity,
    amounts.row_id
from amounts
inner join order_dates on amounts.order_key = order_dates.order_key
inner join item_rules on amounts.item_key = item_rules.item_key
order by amounts.quantity desc, amounts.order_key asc, amounts.item_key asc, amounts.row_id asc nulls first
limit 1
