-- When the previous plan had each finished step of an open work order end, where that was by now. A work order that
-- has been released since then was a lot of its order, item and quantity.
-- One row per such step.
select
    wip_places.row_id,
    coalesce(
        max(ticks(old_schedule.finish_at)) filter (old_lots.lot_id = wip_rows.work_order_id),
        max(ticks(old_schedule.finish_at))
    ) as ended_at
from wip_places
inner join wip_rows on wip_places.row_id = wip_rows.row_id
inner join item_steps on wip_places.step_key = item_steps.step_key
inner join old_lots on wip_rows.item_id = old_lots.item_id and wip_rows.quantity = old_lots.quantity
inner join old_schedule on old_lots.lot_id || item_steps.suffix = old_schedule.job_id
where
    not wip_places.is_left
    and (
        old_lots.lot_id = wip_rows.work_order_id
        or (old_lots.wip_id is null and old_lots.order_id = wip_rows.order_id)
    )
    and ticks(old_schedule.finish_at) <= $now
group by wip_places.row_id
