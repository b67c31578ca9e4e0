-- One row per item and unit of stock that does not convert to the item's, with its first row.
select
    min(stock.rowid) as row_id,
    unit_factors.item_id,
    unit_factors.unit,
    count(*) over () as faults
from stock
inner join unit_factors on stock.item_id = unit_factors.item_id and stock.unit = unit_factors.unit
where unit_factors.factor is null
group by unit_factors.item_id, unit_factors.unit
order by row_id
