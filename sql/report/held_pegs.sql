-- One row per product on the page and junction that serves it, with the number of that junction's jobs.
with sizes as (
    select
        junction_key,
        count(job_id) as jobs
    from junctions
    group by junction_key
)

select
    held_products.product,
    junctions.junction_key,
    sizes.jobs
from junctions
inner join held_products on junctions.product_id = held_products.product_id
inner join sizes on junctions.junction_key = sizes.junction_key
