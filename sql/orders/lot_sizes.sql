-- Netting, for the items of one level. Stock covers the head of an item's queue of needs, and whole lots the rest,
-- so the supply up to any point is known from that point alone, and an order's lot is the step in supply across it.
-- `covered` is the supply before the lot, and `net` the part of the lot that its own order takes.
-- One row per order and item that needs a lot.
with per_order as (
    select
        order_key,
        item_key,
        min(through - quantity) as need_before,
        max(through) as need_after
    from needs
    where item_key between $first_item and $last_item
    group by order_key, item_key
),

beyond_stock as (
    select
        per_order.order_key,
        per_order.item_key,
        item_rules.stock,
        item_rules.lot_multiple,
        greatest(per_order.need_before - item_rules.stock, 0) as short_before,
        per_order.need_after - item_rules.stock as short_after
    from per_order
    inner join item_rules on per_order.item_key = item_rules.item_key
    where per_order.need_after > item_rules.stock
),

rounded as (
    select
        order_key,
        item_key,
        stock,
        short_after,
        short_before + coalesce((lot_multiple - short_before % lot_multiple) % lot_multiple, 0) as made_before,
        short_after + coalesce((lot_multiple - short_after % lot_multiple) % lot_multiple, 0) as made_after
    from beyond_stock
)

select
    order_key,
    item_key,
    made_after - made_before as quantity,
    stock + made_before as covered,
    short_after - made_before as net
from rounded
where made_after > made_before
