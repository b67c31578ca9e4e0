-- What to buy next, with the overdue purchases first.
-- One row per lot to buy.
select
    purchases.item_id as item,
    cast(purchases.quantity as double) as quantity,
    ticks(purchases.order_at) / 1000000 as start,
    ticks(purchases.need_at) / 1000000 as need,
    purchases.overdue,
    purchases.order_id,
    job_numbers.job,
    count(*) over () as total,
    count(*) filter (purchases.overdue) over () as total_overdue
from purchases
left join job_numbers on purchases.job_id = job_numbers.job_id
order by purchases.overdue desc, purchases.order_at asc, purchases.need_at asc, purchases.job_id asc
limit $listed
