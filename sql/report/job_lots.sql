-- What each job on the page works on, in the order of their numbers. One row per job.
select
    job_lots.item_id as item,
    cast(job_lots.quantity as double) as quantity,
    job_lots.order_id as "order"
from job_numbers
left join job_lots on job_numbers.job_id = job_lots.job_id
order by job_numbers.job
