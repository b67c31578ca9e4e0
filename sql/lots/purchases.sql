-- What to buy, and when.
-- One row per lot that is bought.
select
    lots.item_id,
    lots.quantity,
    schedule.start_at as order_at,
    schedule.finish_at as need_at,
    hold_ups.behind is not null as overdue,
    span(coalesce(hold_ups.behind, 0)) as overdue_by,
    lots.order_id,
    schedule.job_id
from lots
inner join schedule on lots.last_job = schedule.job_id
left join hold_ups on lots.lot_id = hold_ups.lot_id
where lots.source = 'purchase' and lots.wip_id is null
order by schedule.start_at, schedule.job_id
