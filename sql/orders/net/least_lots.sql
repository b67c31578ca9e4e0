-- The least that must be started of the items of one level, and the fewest jobs that this takes, whatever netting does.
-- Rows of bom with dates are left out, and so are open work orders, which count as stock. The levels above are done.
-- One row per item of the level that needs a new lot.
with gross as (
    select
        item_key,
        cast(quantity as double) as quantity
    from order_items
    where level = $level and not is_phantom
    union all
    select
        item_uses.item_key,
        least_lots.quantity * cast(item_uses.quantity as double) as quantity
    from least_lots
    inner join item_uses on least_lots.item_key = item_uses.parent_key
    where item_uses.level = $level and item_uses.valid_from is null and item_uses.valid_to is null
    union all
    select
        item_key,
        -cast(quantity as double) as quantity
    from wip_lots
),

net as (
    select
        item_rules.item_key,
        least(sum(gross.quantity) - item_rules.stock, 1e15) as quantity,
        case
            when item_rules.max_lot is not null then greatest(
                item_rules.max_lot, coalesce(item_rules.min_lot, 0) + coalesce(item_rules.lot_multiple, 1)
            )
        end as largest_lot
    from gross
    inner join item_rules on gross.item_key = item_rules.item_key
    where item_rules.level = $level
    group by item_rules.item_key, item_rules.stock, item_rules.max_lot, item_rules.min_lot, item_rules.lot_multiple
)

select
    net.item_key,
    net.quantity,
    sum(floor(greatest(net.quantity / net.largest_lot, net.quantity * item_steps.share / item_steps.load_size, 1)))
        as jobs
from net
inner join item_steps on net.item_key = item_steps.item_key and not item_steps.ships
where net.quantity > 1e-6
group by net.item_key, net.quantity
