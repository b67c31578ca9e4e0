-- The lots that the previous plan had not begun by now, as `engine.orders.netting.model.KeptLot`.
-- One row per such lot of a walked item of one level, in order.
select
    item_rules.item_key,
    coalesce(order_dates.order_key, -1) as order_key,
    lot_fates.number,
    lot_fates.quantity
from lot_fates
inner join item_rules on lot_fates.item_id = item_rules.item_id
left join order_dates on lot_fates.order_id = order_dates.order_id and lot_fates.due_at = order_dates.due_at
where item_rules.is_walked and item_rules.level = $level and not lot_fates.has_begun
order by item_rules.item_key, order_key, lot_fates.number
