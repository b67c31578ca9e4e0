-- What the buyer has to do, with what is overdue first.
-- One row per action but the release of a work order.
select
    actions.action,
    actions.item_id as item,
    cast(actions.quantity as double) as quantity,
    actions.unit,
    ticks(actions.act_by) / 1000000 as start,
    ticks(actions.need_at) / 1000000 as need,
    ticks(actions.available_at) / 1000000 as expected,
    actions.overdue,
    actions.order_ids,
    job_numbers.job,
    count(*) over () as total,
    count(*) filter (actions.overdue) over () as total_overdue
from actions
left join lots on actions.lot_id = lots.lot_id
left join job_numbers on lots.last_job = job_numbers.job_id
where actions.action <> 'release'
order by actions.overdue desc, actions.act_by asc, actions.item_id asc, actions.lot_id asc, actions.available_at asc
limit $listed
