-- The parts that the previous plan chose, as rows of chosen_parts. $old_unit is that plan's unit.
-- One row per part.
select
    old_order_lines.order_id,
    ticks(old_order_lines.due) as due_at,
    old_order_lines.item_id,
    old_order_lines.part,
    old_order_lines.quantity,
    cast(cast(old_choices.lateness_saved as double) * $old_unit as bigint) as saved_ticks
from old_order_lines
left join old_choices on old_order_lines.job_id = old_choices.job_id
where old_order_lines.part is not null
