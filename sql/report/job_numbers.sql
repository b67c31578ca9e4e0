-- Numbers from 0 that keep the jobs of a junction together, and the junctions of a product, so that a few ranges name
-- them all.
-- One row per job on the page.
with owners as (
    select
        junction_key,
        min(product) as product
    from held_pegs
    group by junction_key
)

select
    held_jobs.job_id,
    junctions.junction_key,
    row_number() over (order by owners.product, junctions.junction_key, held_jobs.start_at, held_jobs.job_id) - 1 as job
from held_jobs
left join junctions on held_jobs.job_id = junctions.job_id
left join owners on junctions.junction_key = owners.junction_key
