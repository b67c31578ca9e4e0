-- The items that use a scarce component, at any level. A component is scarce if some orders get it from stock or from
-- a receipt, while a late order gets it too late.
-- One row per such item.
with recursive late_orders as (
    select order_key
    from line_times
    where ready_at > due_at
),

scarce as (
    select takes.item_key
    from takes
    left join lot_times on takes.lot_key = lot_times.lot_key
    left join supplies on takes.supply_id = supplies.supply_id
    group by takes.item_key
    having
        count(takes.supply_id) > 0
        and count(distinct takes.order_key) > 1
        and bool_or(
            coalesce(lot_times.ready_at, ticks(supplies.available_at)) > greatest(takes.need_at, $now)
            and takes.order_key in (select late_orders.order_key from late_orders)
        )
),

users as (
    select item_uses.parent_key as item_key
    from scarce
    inner join item_uses on scarce.item_key = item_uses.item_key
    union
    select item_uses.parent_key as item_key
    from users
    inner join item_uses on users.item_key = item_uses.item_key
)

select item_key from users
