-- Which jobs serve which product.
-- One row per product and unbroken range of job numbers.
with ranges as (
    select
        junction_key,
        min(job) as first_job,
        max(job) as last_job,
        row_number() over (order by min(job)) as place
    from job_numbers
    group by junction_key
),

numbered as (
    select
        held_pegs.product,
        ranges.first_job,
        ranges.last_job,
        ranges.place - row_number() over (partition by held_pegs.product order by ranges.place) as stretch
    from held_pegs
    inner join ranges on held_pegs.junction_key = ranges.junction_key
)

select
    product,
    min(first_job) as first_job,
    max(last_job) as last_job
from numbered
group by product, stretch
order by product, first_job
