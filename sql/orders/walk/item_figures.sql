-- The walked items of one level, as `engine.orders.netting.model.Item`. A quantity is 0 for none.
-- An item that loses pieces is started in whole ones, unless its unit is a measure. `previous` is sql/orders/units.sql.
-- One row per item.
with measures as (
    select name from previous
    where measure <> 'count'
)

select
    item_rules.item_key,
    coalesce(item_rules.lot_multiple, if(item_rules.good_share < 1 and measures.name is null, 1, 0)) as multiple,
    coalesce(item_rules.min_lot, 0) as least,
    coalesce(item_rules.max_lot, 0) as most,
    coalesce(item_rules.good_share, 1) as good_share,
    if(item_rules.is_phantom, 0, coalesce(item_rules.safety_stock, 0)) as safety_stock,
    item_rules.lot_period as period,
    coalesce(item_times.quick, 0) as quick,
    coalesce(old_leftovers.quantity, 0) as left_before
from item_rules
left join measures on regexp_replace(lower(item_rules.unit), '[ .^]', '', 'g') = measures.name
left join item_times on item_rules.item_key = item_times.item_key
left join old_leftovers on item_rules.item_id = old_leftovers.item_id
where item_rules.is_walked and item_rules.level = $level
order by item_rules.item_key
