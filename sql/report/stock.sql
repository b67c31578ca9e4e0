-- Each item's stock over the plan, with its lowest and its last balance in each of 300 periods. First come those that
-- dip below their safety stock, and then those with most purchases.
-- One row per item that the plan takes or gets, unless it is only made and used up.
with moves as materialized (
    select
        item_id,
        movement,
        change,
        balance,
        safety_stock,
        ticks(moved_at) as moved_at,
        row_number() over () as place
    from stock_projection
),

extent as (
    select
        min(moved_at) as first_at,
        greatest(max(moved_at) - min(moved_at), 1) as length
    from moves
),

totals as (
    select
        item_id,
        coalesce(sum(change) filter (movement = 'on hand'), 0) as on_hand,
        coalesce(sum(change) filter (movement = 'receipt'), 0) as receipts,
        coalesce(sum(change) filter (movement in ('purchase', 'work order')), 0) as planned,
        coalesce(-sum(change) filter (change < 0), 0) as used,
        sum(change) as left_over,
        least(min(balance) filter (change < 0), coalesce(sum(change) filter (movement = 'on hand'), 0)) as lowest,
        max(safety_stock) as safety_stock,
        count(*) filter (movement = 'purchase') as purchases,
        count(*) over () as total
    from moves
    group by item_id
    having planned + used > 0 and (on_hand + receipts + max(safety_stock) + purchases > 0 or left_over >= 1)
    order by lowest < max(safety_stock) desc, purchases desc, item_id asc
    limit $long_listed
),

periods as (
    select
        moves.item_id,
        cast(300.0 * (moves.moved_at - extent.first_at) / extent.length as integer) as period,
        arg_min(moves.place, (moves.balance, moves.place)) filter (moves.change < 0) as lowest_place,
        max(moves.place) as last_place
    from moves
    semi join totals on moves.item_id = totals.item_id
    cross join extent
    group by moves.item_id, period
),

curves as (
    select
        item_id,
        to_json(list([moved_at / 1000000, cast(balance as double)] order by place)) as balances
    from moves
    where place in (select unnest([periods.lowest_place, periods.last_place]) from periods)
    group by item_id
)

select
    totals.item_id as item,
    items.unit,
    cast(totals.on_hand as double) as on_hand,
    cast(totals.receipts as double) as receipts,
    cast(totals.planned as double) as planned,
    cast(totals.used as double) as used,
    cast(totals.left_over as double) as left_over,
    cast(totals.lowest as double) as lowest,
    cast(totals.safety_stock as double) as safety_stock,
    curves.balances,
    extent.first_at / 1000000 as first_at,
    (extent.first_at + extent.length) / 1000000 as last_at,
    totals.total
from totals
inner join curves on totals.item_id = curves.item_id
cross join extent
left join items on totals.item_id = items.item_id
order by totals.lowest < totals.safety_stock desc, totals.purchases desc, totals.item_id asc
