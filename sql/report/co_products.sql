-- The co-products, the first to be there first. One row per row of co_product_lots.
select
    co_product_lots.lot_id as id,
    job_numbers.job,
    co_product_lots.item_id as item,
    cast(co_product_lots.quantity as double) as quantity,
    (
        select cast(coalesce(sum(allocations.quantity), 0) as double) from allocations
        where allocations.lot_id = co_product_lots.lot_id and allocations.item_id = co_product_lots.item_id
    ) as used,
    ticks(schedule.finish_at) / 1000000 as finish,
    count(*) over () as total
from co_product_lots
inner join lots on co_product_lots.lot_id = lots.lot_id
inner join schedule on lots.last_job = schedule.job_id
left join job_numbers on lots.last_job = job_numbers.job_id
order by finish, id, item
limit $listed
