-- The order lines that may ship in parts, each with what it takes, in the order in which that is likely to be ready.
-- One row per such line and take.
select
    line_ends.order_id,
    ticks(line_ends.due) as due_at,
    item_rules.item_id,
    line_ends.min_shipment,
    takes.quantity,
    takes.lot_key is not null and named_lots.wip_key is null as is_from_new_lot
from line_ends
inner join item_rules on line_ends.item_key = item_rules.item_key and not item_rules.is_phantom
inner join takes on line_ends.order_key = takes.order_key and line_ends.step_key = takes.step_key
left join supplies on takes.supply_id = supplies.supply_id
left join named_lots on takes.lot_key = named_lots.lot_key
where line_ends.min_shipment is not null
order by
    line_ends.order_key, line_ends.item_key, line_ends.part, is_from_new_lot, takes.lot_key is not null,
    supplies.available_at nulls first, takes.lot_key, takes.supply_id
