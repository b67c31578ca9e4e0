-- The gross needs for the items of one level: what is ordered, and what the lots above take. `taker_key` is the lot
-- that takes it, or null for an order line. `need_at` is the due date less the work that follows, as far as step_times
-- knows it. An item's needs queue up, earliest order first; `through` is the total up to and including each.
-- One row per item and the step of a lot, or the order line, that takes it.
with uses as (
    select * from item_uses
    where level = $level
),

by_parents as (
    select
        lot_sizes.order_key,
        uses.item_key,
        lot_sizes.lot_key as taker_key,
        lot_sizes.number as taker_number,
        uses.step_key,
        coalesce(wip_steps.quantity, lot_sizes.quantity) as parents,
        uses.quantity,
        uses.slack,
        uses.valid_from,
        uses.valid_to,
        lot_sizes.need_at - case
            when step_times.step_key is null then 0
            else cast(least(step_times.tail + step_times.tail_each * lot_sizes.quantity, $far // 100) as bigint)
        end as need_at
    from lot_sizes
    inner join uses on lot_sizes.item_key = uses.parent_key
    left join step_times on uses.step_key = step_times.step_key
    left join wip_steps on lot_sizes.wip_key = wip_steps.wip_key and uses.step_key = wip_steps.step_key
    where lot_sizes.wip_key is null or not wip_steps.has_materials
    union all by name
    select
        order_items.order_key,
        uses.item_key,
        order_items.step_key,
        order_items.quantity as parents,
        uses.quantity,
        uses.slack,
        uses.valid_from,
        uses.valid_to,
        order_items.due_at as need_at
    from order_items
    inner join uses on order_items.item_key = uses.parent_key
    where order_items.is_phantom
),

multiplied as (
    select
        by_parents.*,
        cast(by_parents.parents * by_parents.quantity as decimal(38, 12)) as product,
        if(by_parents.slack = 0, 0, by_parents.parents * by_parents.slack) as doubt
    from by_parents
    inner join order_dates on by_parents.order_key = order_dates.order_key
    where
        coalesce(by_parents.valid_from <= order_dates.valid_at, true)
        and coalesce(by_parents.valid_to > order_dates.valid_at, true)
),

-- A rounded need is a plain number that lies too near to be chance, or else the least that it may stand for.
gross as (
    select
        order_key,
        item_key,
        taker_key,
        taker_number,
        step_key,
        need_at,
        case
            when doubt = 0 then product
            when doubt < 1e-3 and abs(product - round(product)) <= doubt then cast(round(product, 0) as decimal(38, 12))
            when doubt < 1e-6 and abs(product - round(product, 3)) <= doubt
                then cast(round(product, 3) as decimal(38, 12))
            when doubt < 1e-9 and abs(product - round(product, 6)) <= doubt
                then cast(round(product, 6) as decimal(38, 12))
            else product - cast(doubt + 1e-12 as decimal(38, 12))
        end as quantity
    from multiplied
    union all by name
    select
        order_key,
        item_key,
        step_key,
        due_at as need_at,
        quantity
    from order_items
    where level = $level and not is_phantom
)

select
    order_key,
    item_key,
    taker_key,
    step_key,
    quantity,
    need_at,
    sum(quantity) over (
        partition by item_key order by order_key, step_key, taker_number, taker_key, quantity rows unbounded preceding
    ) as through
from gross
where quantity > 0
