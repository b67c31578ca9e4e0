-- The lots that the previous plan had not begun by now, as `engine.orders.netting.model.KeptLot`.
-- A lot `may_stay` unless its item has other rules now, its order is gone, or a new order has put the item in a hurry.
-- One row per such lot of a walked item of one level, in order.
with same_rules as (
    select items.item_id
    from items
    inner join old_items on items.item_id = old_items.item_id
    where
        (items.lot_multiple, items.min_lot, items.max_lot, items.lot_period, items.safety_stock) is not distinct from
        (old_items.lot_multiple, old_items.min_lot, old_items.max_lot, old_items.lot_period, old_items.safety_stock)
)

select
    item_rules.item_key,
    coalesce(order_dates.order_key, -1) as order_key,
    lot_fates.number,
    lot_fates.lot_id,
    lot_fates.quantity,
    coalesce(lot_fates.need_at, $never) as need_at,
    lot_fates.last_job in (
        select old_products.job_id from old_products
        where old_products.for_stock
    ) as is_for_stock,
    lot_fates.need_at is not null and order_dates.order_key is not null
    and lot_fates.item_id in (select same_rules.item_id from same_rules)
    and item_rules.item_key not in (
        select hurried.item_key from hurried
        where exists (from new_orders)
    ) as may_stay
from lot_fates
inner join item_rules on lot_fates.item_id = item_rules.item_id
left join order_dates
    on
        lot_fates.order_id is not distinct from order_dates.order_id
        and if(lot_fates.order_id is null, 0, lot_fates.due_at)
        = if(order_dates.order_id is null, 0, order_dates.due_at)
where item_rules.is_walked and item_rules.level = $level and not lot_fates.has_begun
order by item_rules.item_key, order_key, lot_fates.number
