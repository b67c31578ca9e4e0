-- The products that the plan has on time, but with less chance than $target millionths, the least sure first.
-- One row per such product, with its least sure delivery.
with least_sure as (
    select distinct on (deliveries.product_id)
        deliveries.product_id,
        deliveries.due_at,
        deliveries.finish_at,
        deliveries.on_time_chance,
        max(deliveries.lateness) over (partition by deliveries.product_id) as lateness
    from deliveries
    inner join products on deliveries.product_id = products.product_id and deliveries.job_id = products.job_id
    where products.for_stock is not true
    order by deliveries.product_id, deliveries.on_time_chance, deliveries.due_at
)

select
    product_id,
    due_at,
    finish_at,
    on_time_chance,
    count(*) over () as total
from least_sure
where lateness = 0 and on_time_chance < $target / 1000000
order by on_time_chance, due_at, product_id
