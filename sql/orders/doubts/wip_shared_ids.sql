-- One row per work order that had to take another id, with a row of the one that kept it.
select
    min(own.row_id) as row_id,
    min(other.row_id) as other_row_id,
    wip_lots.work_order_id,
    wip_lots.lot_id,
    count(*) over () as faults
from wip_lots
inner join wip_rows as own on wip_lots.wip_key = own.wip_key
inner join wip_rows as other on wip_lots.work_order_id = other.work_order_id and wip_lots.wip_key > other.wip_key
group by wip_lots.work_order_id, wip_lots.lot_id
order by row_id
