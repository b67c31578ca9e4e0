-- The stock that can be used, in the item's unit.
-- Rows on hand that agree in expiry and order add up, and negative rows are taken off them, down to 0.
-- One row per receipt, and per such sum. Ids rise in the order in which an item's supplies are taken.
with usable as (
    select
        stock.item_id,
        stock.available_at,
        stock.expires_at,
        case when stock.order_id in (select open_lines.order_id from open_lines) then stock.order_id end as order_id,
        case
            when unit_factors.factor is null then stock.quantity
            else cast(printf('%.14g', stock.quantity * unit_factors.factor) as decimal(38, 12))
        end as quantity
    from judged_stock as stock
    left join unit_factors on stock.item_id = unit_factors.item_id and stock.unit = unit_factors.unit
    where stock.reason is null
),

on_hand as (
    select
        item_id,
        expires_at,
        order_id,
        sum(greatest(quantity, 0)) as held,
        sum(sum(least(quantity, 0))) over (partition by item_id) + sum(sum(greatest(quantity, 0))) over (
            partition by item_id order by expires_at desc nulls first, order_id asc nulls first
        ) as through
    from usable
    where available_at is null or quantity < 0
    group by item_id, expires_at, order_id
),

both_kinds as (
    select
        item_id,
        quantity,
        available_at,
        expires_at,
        order_id
    from usable
    where available_at is not null and quantity > 0
    union all by name
    select
        item_id,
        least(held, through) as quantity,
        expires_at,
        order_id
    from on_hand
    where least(held, through) > 0
)

select
    cast(row_number() over (
        order by item_id asc, available_at asc nulls first, expires_at asc nulls last, quantity asc, order_id asc
    ) as integer) as supply_id,
    item_id,
    quantity,
    available_at,
    expires_at,
    order_id
from both_kinds
order by supply_id
