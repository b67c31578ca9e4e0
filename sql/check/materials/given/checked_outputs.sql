-- What each good piece of an item gives of another. `margin` is how far off that may be, since a long decimal is a
-- rounded one. `previous` is sql/check/materials/given/conversions.sql.
-- One row per row of co_products, and per negative row of bom.
with given as (
    select
        item_id,
        co_product_id,
        cast(quantity as double) as quantity,
        cast(null as bigint) as valid_from,
        cast(null as bigint) as valid_to
    from co_products
    union all
    select
        bom.parent_id as item_id,
        bom.component_id as co_product_id,
        -cast(bom.quantity as double) * coalesce(previous.factor, 1) / coalesce(bom.per, 1) as quantity,
        ticks(bom.valid_from) + $due_shift as valid_from,
        ticks(bom.valid_to) + $due_shift as valid_to
    from bom
    left join previous
        on bom.component_id = previous.item_id and translate(lower(bom.unit), ' .^', '') = previous.name
    where bom.quantity < 0
)

select
    item_id,
    co_product_id,
    cast(least(quantity, 9e12) as decimal(25, 12)) as quantity,
    cast(greatest(least(quantity, 9e12), 1) * 1e-11 as decimal(15, 12)) as margin,
    valid_from,
    valid_to
from given
