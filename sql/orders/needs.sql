-- The gross needs for the items of one level: what is ordered, and what the lots above take.
-- An item's needs queue up, earliest order first; `through` is the total up to and including each.
-- One row per order, item and the step that takes it.
with gross as (
    select
        order_key,
        item_key,
        step_key,
        quantity
    from order_items
    where level = $level
    union all
    select
        lot_sizes.order_key,
        item_uses.item_key,
        item_uses.step_key,
        cast(lot_sizes.quantity * item_uses.quantity as decimal(38, 12)) as quantity
    from lot_sizes
    inner join item_uses on lot_sizes.item_key = item_uses.parent_key
    where item_uses.level = $level  -- noqa: RF02
)

select
    order_key,
    item_key,
    step_key,
    quantity,
    sum(quantity) over (partition by item_key order by order_key, step_key rows unbounded preceding) as through
from gross
where quantity > 0
