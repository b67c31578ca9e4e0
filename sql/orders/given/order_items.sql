-- The open order lines by keys, with repeated lines added up. Of those, the longest safety_time counts,
-- and the largest late_weight. The parts of a line share its late_weight, by their quantities.
-- One row per order, due date and item; and per part, where the line ships in parts.
with lines as (
    select
        order_dates.order_key,
        order_dates.order_id,
        order_dates.due_at,
        open_lines.item_id,
        sum(open_lines.quantity) as quantity,
        min(open_lines.priority) as priority,
        case when count(open_lines.late_weight) > 0 then max(coalesce(open_lines.late_weight, 1)) end as late_weight,
        max(open_lines.safety_time) as safety_time,
        coalesce(
            max(open_lines.min_shipment),
            cast(sum(open_lines.quantity) * cast($min_share as double) as decimal(38, 12))  -- noqa: RF02
        ) as min_shipment
    from open_lines
    inner join order_dates on open_lines.order_id = order_dates.order_id and open_lines.due = order_dates.due
    group by all
),

-- What is delivered since the parts were chosen goes off the first parts. A line that has grown ships whole again.
parts_left as (
    select
        lines.order_key,
        lines.item_id,
        parts.part,
        parts.saved_ticks,
        least(parts.quantity, lines.quantity - (sum(parts.quantity) over from_the_last - parts.quantity)) as quantity,
        lines.min_shipment,
        parts.part = max(parts.part) over of_line as is_last
    from lines
    inner join chosen_parts as parts
        on lines.order_id = parts.order_id and lines.due_at = parts.due_at and lines.item_id = parts.item_id
    window
        of_line as (partition by lines.order_key, lines.item_id),
        from_the_last as (of_line order by parts.part desc)
    qualify sum(parts.quantity) over of_line >= lines.quantity
),

parts as (
    select
        order_key,
        item_id,
        quantity,
        saved_ticks,
        row_number() over (of_line order by part) as part
    from parts_left
    where quantity > 0
    window of_line as (partition by order_key, item_id)
    qualify count(*) over of_line > 1 and bool_and(is_last or coalesce(quantity >= min_shipment, false)) over of_line
)

select
    lines.order_key,
    item_rules.item_key,
    item_rules.level,
    item_rules.is_phantom,
    lines.due_at,
    item_steps.step_key,
    parts.part,
    parts.saved_ticks,
    coalesce(parts.quantity, lines.quantity) as quantity,
    lines.priority,
    case
        when parts.part is null then lines.late_weight
        else cast(coalesce(lines.late_weight, 1) * (parts.quantity / lines.quantity) as decimal(38, 12))
    end as late_weight,
    lines.safety_time,
    lines.min_shipment
from lines
inner join item_rules on lines.item_id = item_rules.item_id
left join parts on lines.order_key = parts.order_key and lines.item_id = parts.item_id
inner join item_steps on item_rules.item_key = item_steps.item_key and coalesce(parts.part, 1) = item_steps.part
