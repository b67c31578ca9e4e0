-- The parts of a line add up to the line. Each but the last has the line's min_shipment, or its share by the setting.
-- One row per line that ships in parts and breaks this.
with lines as (
    select
        order_id,
        item_id,
        due,
        sum(quantity) as quantity,
        coalesce(max(min_shipment), cast(sum(quantity) as double) * cast($min_share as double)) as min_shipment
    from checked_quantities
    where is_ordered
    group by order_id, item_id, due
),

parts as (
    select
        order_id,
        item_id,
        due,
        quantity,
        part < max(part) over (partition by order_id, item_id, due) as is_ahead
    from order_lines
    where part is not null
),

judged as (
    select
        parts.order_id,
        parts.item_id,
        case
            when min(lines.min_shipment) is null then 'it has no min_shipment'
            when abs(sum(parts.quantity) - min(lines.quantity)) > 0.000001 then 'they do not add up to the line'
            when min(case when parts.is_ahead then parts.quantity end) < min(lines.min_shipment) * (1 - 1e-9) - 1e-9
                then 'one is smaller than its min_shipment'
        end as verdict
    from parts
    left join lines on parts.order_id = lines.order_id and parts.item_id = lines.item_id and parts.due = lines.due
    group by parts.order_id, parts.item_id, parts.due
)

select
    order_id,
    item_id,
    verdict,
    count(*) over (partition by true) as faults
from judged
where verdict is not null
order by order_id, item_id
