-- One row per row of wip with pieces through the last step, of an item that is also on hand.
select
    wip_rows.row_id,
    wip_rows.work_order_id,
    wip_rows.item_id,
    wip_rows.done,
    count(*) over () as faults
from wip_rows
inner join item_steps on wip_rows.step_key = item_steps.step_key
semi join supplies on wip_rows.item_id = supplies.item_id and supplies.available_at is null
where item_steps.is_last and wip_rows.done > 0
order by wip_rows.row_id
