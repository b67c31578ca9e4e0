-- One row per item and unit of orders that does not convert to the item's, with its first row.
select
    min(orders.rowid) as row_id,
    unit_factors.item_id,
    unit_factors.unit,
    count(*) over () as faults
from orders
inner join unit_factors on orders.item_id = unit_factors.item_id and orders.unit = unit_factors.unit
where unit_factors.factor is null
group by unit_factors.item_id, unit_factors.unit
order by row_id
