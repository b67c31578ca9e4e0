-- One row per work order that nothing takes from, with its first row of wip.
select
    min(wip_rows.row_id) as row_id,
    named_lots.lot_id as work_order_id,
    count(*) over () as faults
from named_lots
inner join wip_rows on named_lots.wip_key = wip_rows.wip_key
inner join item_rules on named_lots.item_key = item_rules.item_key
where named_lots.is_for_stock and item_rules.safety_stock is null
group by named_lots.lot_id
order by row_id
