-- What the walked items of one level have without a new lot, as `engine.orders.netting.model.Supply`, soonest first.
-- Of the stock on hand, what expires first goes first.
-- One row per supply, open work order, and co-product of a lot above.
with owners as (
    select
        order_id,
        list(order_key order by order_key) as order_keys
    from order_dates
    where
        order_id in (select supplies.order_id from supplies)
        or order_id in (select wip_lots.order_id from wip_lots)
    group by order_id
),

both_kinds as (
    select
        item_rules.item_key,
        supplies.quantity,
        coalesce(ticks(supplies.available_at), -$never) as available_at,
        ticks(supplies.expires_at) as expires_at,
        supplies.order_id,
        supplies.supply_id
    from supplies
    inner join item_rules on supplies.item_id = item_rules.item_id
    union all by name
    select
        item_key,
        quantity,
        good,
        coalesce($now, 0) + work_left as available_at,
        order_id,
        wip_key,
        order_key,
        number,
        due_at
    from wip_lots
    union all by name
    select
        item_key,
        quantity,
        need_at as available_at,
        lot_key as giver_key,
        level as giver_level
    from lot_outputs
    where quantity > 0
)

select
    both_kinds.item_key,
    both_kinds.quantity,
    coalesce(both_kinds.good, 0) as good,
    both_kinds.available_at,
    coalesce(both_kinds.expires_at, $never) as expires_at,
    coalesce(owners.order_keys, []) as order_keys,
    both_kinds.supply_id,
    both_kinds.wip_key,
    both_kinds.order_key as named_order_key,
    both_kinds.number as named_number,
    both_kinds.due_at,
    both_kinds.giver_key,
    both_kinds.giver_level
from both_kinds
inner join item_rules on both_kinds.item_key = item_rules.item_key
left join owners on both_kinds.order_id = owners.order_id
where item_rules.is_walked and item_rules.level = $level
order by
    both_kinds.item_key, both_kinds.available_at, both_kinds.supply_id, both_kinds.due_at, both_kinds.wip_key,
    both_kinds.giver_key
