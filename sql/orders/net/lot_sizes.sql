-- Netting, for the items of one level that are not walked. Stock covers the head of an item's queue of needs, and whole
-- lots the rest, so the supply up to any point is known from that point alone, and an order's lot is the step in supply
-- across it. `covered` is the supply before the lot.
-- One row per order and item that needs a lot.
with per_order as (
    select
        order_key,
        item_key,
        min(through - quantity) as need_before,
        max(through) as need_after,
        min(need_at) as need_at
    from needs
    where item_key between $first_item and $last_item
    group by order_key, item_key
),

beyond_stock as (
    select
        per_order.order_key,
        per_order.item_key,
        per_order.need_at,
        item_rules.stock,
        item_rules.lot_multiple,
        greatest(per_order.need_before - item_rules.stock, 0) as short_before,
        per_order.need_after - item_rules.stock as short_after
    from per_order
    inner join item_rules on per_order.item_key = item_rules.item_key
    where per_order.need_after > item_rules.stock and not item_rules.is_walked
),

rounded as (
    select
        order_key,
        item_key,
        need_at,
        stock,
        short_before + coalesce((lot_multiple - short_before % lot_multiple) % lot_multiple, 0) as made_before,
        short_after + coalesce((lot_multiple - short_after % lot_multiple) % lot_multiple, 0) as made_after
    from beyond_stock
)

select
    $last_lot + row_number() over () as lot_key,
    order_key,
    item_key,
    made_after - made_before as quantity,
    made_after - made_before as good,
    need_at,
    stock + made_before as covered,
    1 as number,
    null as wip_key,
    false as is_for_stock
from rounded
where made_after > made_before
