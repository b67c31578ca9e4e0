-- What to launch next in a plant given as orders.
-- One row per lot to make that is not released yet.
select
    work_orders.item_id as item,
    cast(work_orders.quantity as double) as quantity,
    ticks(work_orders.start_at) / 1000000 as start,
    work_orders.order_id,
    job_numbers.job,
    count(*) over () as total
from work_orders
inner join lots on work_orders.work_order_id = lots.lot_id
left join job_numbers on lots.first_job = job_numbers.job_id
where work_orders.is_wip is not true
order by work_orders.start_at, work_orders.work_order_id
limit $listed
