-- The co-products, from both tables that can give them, in the co-product's unit.
-- One row per row of co_products, and per negative row of bom.
select
    item_id,
    co_product_id,
    cast(quantity as double) as quantity,
    cast(null as bigint) as valid_from,
    cast(null as bigint) as valid_to
from co_products
where quantity > 0 and item_id is not null and co_product_id is not null
union all
select
    bom.parent_id as item_id,
    bom.component_id as co_product_id,
    -cast(bom.quantity as double) * coalesce(unit_factors.factor, 1) / coalesce(cast(bom.per as double), 1) as quantity,
    ticks(bom.valid_from) as valid_from,
    ticks(bom.valid_to) as valid_to
from bom
left join unit_factors on bom.component_id = unit_factors.item_id and bom.unit = unit_factors.unit
where bom.quantity < 0 and bom.parent_id is not null and bom.component_id is not null
