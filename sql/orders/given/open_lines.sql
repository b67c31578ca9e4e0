-- What is still to be delivered, in the item's unit. $closed holds the closed statuses, between bars.
-- One row per row of orders that is neither closed nor delivered in full.
with left_to_deliver as (
    select
        rowid as row_id,
        order_id,
        item_id,
        unit,
        due,
        priority,
        late_weight,
        safety_time,
        min_shipment,
        quantity - coalesce(delivered, 0) as quantity
    from orders
    where
        not coalesce(delivered > 0 and delivered >= quantity, false)
        and not coalesce(contains($closed, '|' || regexp_replace(lower(status), '[ _-]', '', 'g') || '|'), false)
)

select
    lines.row_id,
    lines.order_id,
    lines.item_id,
    lines.due,
    lines.priority,
    lines.late_weight,
    lines.safety_time,
    case
        when unit_factors.factor is null then lines.min_shipment
        else cast(printf('%.14g', lines.min_shipment * unit_factors.factor) as decimal(38, 12))
    end as min_shipment,
    case
        when unit_factors.factor is null then lines.quantity
        else cast(printf('%.14g', lines.quantity * unit_factors.factor) as decimal(38, 12))
    end as quantity
from left_to_deliver as lines
left join unit_factors on lines.item_id = unit_factors.item_id and lines.unit = unit_factors.unit
