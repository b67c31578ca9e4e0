-- Components that cannot wait in stock, and whose lot rules leave more than a tenth of what is made unused.
-- One row per such item.
with made as (
    select
        item_key,
        sum(good) as quantity
    from lot_sizes
    where wip_key is null and item_key in (select fresh_uses.item_key from fresh_uses)
    group by item_key
),

taken as (
    select
        takes.item_key,
        sum(takes.quantity) as quantity
    from takes
    inner join lot_sizes on takes.lot_key = lot_sizes.lot_key and takes.item_key = lot_sizes.item_key
    where lot_sizes.wip_key is null
    group by takes.item_key
)

select
    items.rowid as row_id,
    items.item_id,
    cast(round(100 * (1 - taken.quantity / made.quantity)) as integer) as percent,
    count(*) over () as faults
from made
inner join taken on made.item_key = taken.item_key
inner join item_rules on made.item_key = item_rules.item_key
inner join items on item_rules.item_id = items.item_id
where taken.quantity < 0.9 * made.quantity and coalesce(items.safety_stock, 0) = 0
order by row_id
