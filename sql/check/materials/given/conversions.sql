-- How many of an item's unit make one of each unit of its kind. `previous` is sql/orders/units.sql.
-- One row per item that has a known unit, and name of another size.
select
    items.item_id,
    others.name,
    min(others.size / own.size) as factor
from items
inner join previous as own on translate(lower(items.unit), ' .^', '') = own.name
inner join previous as others on own.measure = others.measure and own.size <> others.size
where
    others.name in (
        select translate(lower(orders.unit), ' .^', '') from orders
        union
        select translate(lower(bom.unit), ' .^', '') from bom
        union
        select translate(lower(stock.unit), ' .^', '') from stock
    )
group by items.item_id, others.name
