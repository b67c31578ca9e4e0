-- What to make, and when.
-- One row per lot that is made.
select
    lots.lot_id as work_order_id,
    lots.item_id,
    lots.quantity,
    firsts.start_at,
    lasts.finish_at,
    lots.order_id,
    lots.wip_id is not null as is_wip
from lots
inner join schedule as firsts on lots.first_job = firsts.job_id
inner join schedule as lasts on lots.last_job = lasts.job_id
where lots.source <> 'purchase' or lots.wip_id is not null
order by firsts.start_at, work_order_id
