-- One row per item and unit of bom that does not convert to the item's, with its first row.
select
    min(bom.rowid) as row_id,
    unit_factors.item_id,
    unit_factors.unit,
    count(*) over () as faults
from bom
inner join unit_factors on bom.component_id = unit_factors.item_id and bom.unit = unit_factors.unit
where unit_factors.factor is null
group by unit_factors.item_id, unit_factors.unit
order by row_id
