-- The numbers of the lots of a split need that the previous plan had not begun by now. They keep their ids.
-- One row per such lot, in order.
select
    item_rules.item_key,
    order_dates.order_key,
    coalesce(try_cast(
        substr(old_lots.lot_id, length(order_dates.id_part || item_rules.id_part || '/lot') + 1) as integer
    ), 1) as number
from old_lots
inner join old_schedule on old_lots.first_job = old_schedule.job_id
inner join item_rules on old_lots.item_id = item_rules.item_id
inner join order_dates on old_lots.order_id = order_dates.order_id and ticks(old_lots.due) = order_dates.due_at
where
    item_rules.max_lot is not null
    and old_lots.wip_id is null
    and ticks(old_schedule.start_at) >= coalesce($now, -$never)
order by item_rules.item_key, order_dates.order_key, number
