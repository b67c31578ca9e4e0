-- Which jobs serve which product.
-- One row per product and unbroken range of job numbers.
with numbered as (
    select
        held_pegs.product,
        job_numbers.job,
        job_numbers.job - row_number() over (partition by held_pegs.product order by job_numbers.job) as stretch
    from held_pegs
    inner join job_numbers on held_pegs.job_id = job_numbers.job_id
)

select
    product,
    min(job) as first_job,
    max(job) as last_job
from numbered
group by product, stretch
order by product, first_job
