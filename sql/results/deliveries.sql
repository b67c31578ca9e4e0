-- One row per row of products.
select
    keyed_products.product_id,
    keyed_products.job_id,
    moment(keyed_products.due) as due_at,
    moment(placed.finish_at) as finish_at,
    span(greatest(keyed_products.due - placed.finish_at, 0)) as earliness,
    span(greatest(placed.finish_at - keyed_products.due, 0)) as lateness,
    keyed_products.priority,
    cast(keyed_products.late_weight as decimal(38, 12)) as late_weight,
    cast(chances.chance * 0.000001 as decimal(18, 6)) as on_time_chance
from keyed_products
inner join placed on keyed_products.job_key = placed.job_key
left join chances on keyed_products.job_key = chances.job_key and keyed_products.due = chances.due
order by keyed_products.due, keyed_products.product_id, keyed_products.job_key
