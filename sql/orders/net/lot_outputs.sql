-- The co-products that the lots of one level give. `item_key` is null for one that netting cannot give out.
-- One row per lot and co-product.
select
    lot_sizes.lot_key,
    outputs.co_product_id as item_id,
    case when co_products.level > givers.level then co_products.item_key end as item_key,
    cast(printf('%.14g', least(sum(outputs.quantity) * lot_sizes.good, 1e13)) as decimal(38, 12)) as quantity,
    givers.level,
    lot_sizes.need_at
from lot_sizes
inner join item_rules as givers on lot_sizes.item_key = givers.item_key and givers.source <> 'purchase'
inner join given_outputs as outputs on givers.real_id = outputs.item_id
inner join order_dates on lot_sizes.order_key = order_dates.order_key
left join item_rules as co_products on outputs.co_product_id = co_products.item_id
where
    givers.level = $level  -- noqa: RF02
    and coalesce(outputs.valid_from <= order_dates.valid_at, true)
    and coalesce(outputs.valid_to > order_dates.valid_at, true)
group by
    lot_sizes.lot_key, outputs.co_product_id, co_products.level, co_products.item_key, lot_sizes.good, givers.level,
    lot_sizes.need_at
