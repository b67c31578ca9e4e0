-- The times in which an item is below its safety stock, each with the most that is lacking. `to_at` is null if the
-- plan does not make it good. The safety stock counts from now, or with no now from the first due date.
-- One row per item and such time.
with kept_items as (
    select
        item_id,
        safety_stock,
        coalesce(moment($now), (select min(order_lines.due) from order_lines)) as first_at
    from items
    where safety_stock > 0 and phantom is not true
),

moves as (
    select
        item_id,
        first_at as moved_at,
        safety_stock as fall
    from kept_items
    union all
    select
        kept_items.item_id,
        greatest(stock_projection.moved_at, kept_items.first_at) as moved_at,
        -stock_projection.change as fall
    from stock_projection
    inner join kept_items on stock_projection.item_id = kept_items.item_id
),

balances as (
    select
        item_id,
        moved_at,
        sum(sum(fall)) over in_time as lacking,
        lead(moved_at) over in_time as next_at
    from moves
    group by item_id, moved_at
    window in_time as (partition by item_id order by moved_at)
),

numbered as (
    select
        *,
        count(case when lacking <= 0.000000001 then 1 end) over (partition by item_id order by moved_at) as spell
    from balances
)

select
    item_id,
    min(moved_at) as from_at,
    case when count(next_at) = count(*) then max(next_at) end as to_at,
    max(lacking) as quantity
from numbered
where lacking > 0.000000001
group by item_id, spell
