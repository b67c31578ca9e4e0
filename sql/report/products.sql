-- One row per product on the page, in the order of their numbers.
with sizes as (
    select
        product,
        cast(sum(jobs) as bigint) as jobs
    from held_pegs
    group by product
)

select
    held_products.product_id as id,
    held_products.due_at / 1000000 as due,
    held_products.finish_at / 1000000 as finish,
    held_products.late_by / 1000000 as lateness,
    held_products.last_finish / 1000000 as last_finish,
    held_products.margin / 1000000 as margin,
    held_products.short_by / 1000000 as short_by,
    held_products.priority,
    cast(coalesce(held_products.late_weight, 1) as double) as late_weight,
    cast(held_products.chance as double) as chance,
    held_products.for_stock,
    held_products.deliveries,
    coalesce(sizes.jobs, 0) as jobs,
    late_causes.cause,
    late_causes.cause_id
from held_products
left join late_causes on held_products.product_id = late_causes.product_id and held_products.job_id = late_causes.job_id
left join sizes on held_products.product = sizes.product
order by held_products.product
