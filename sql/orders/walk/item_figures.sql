-- The walked items of one level, as `engine.orders.netting.model.Item`. Quantities are in trillionths, and 0 for none.
-- An item that loses pieces is started in whole ones, unless its unit is a measure. `previous` is sql/orders/units.sql.
-- One row per item.
with measures as (
    select name from previous
    where measure <> 'count'
)

select
    item_rules.item_key,
    cast(1000000000000 * coalesce(item_rules.lot_multiple, case
        when item_rules.good_share is not null and measures.name is null then 1 else 0
    end) as hugeint) as multiple,
    cast(1000000000000 * coalesce(item_rules.min_lot, 0) as hugeint) as least,
    cast(1000000000000 * coalesce(item_rules.max_lot, 0) as hugeint) as most,
    cast(1000000000000 * cast(coalesce(item_rules.good_share, 1) as decimal(38, 12)) as bigint) as good_share,
    case
        when item_rules.is_phantom then 0
        else cast(1000000000000 * coalesce(item_rules.safety_stock, 0) as hugeint)
    end as safety_stock,
    item_rules.lot_period as period,
    coalesce(item_times.quick, 0) as quick,
    coalesce(item_times.slow, 0) as slow,
    case when item_rules.source = 'routing' then coalesce(item_times.slow_each, 0) else 0 end as slow_each
from item_rules
left join measures on regexp_replace(lower(item_rules.unit), '[ .^]', '', 'g') = measures.name
left join item_times on item_rules.item_key = item_times.item_key
where item_rules.is_walked and item_rules.level = $level
order by item_rules.item_key
