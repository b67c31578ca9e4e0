-- Numbers from 0 that keep the jobs of a product together, so that a few ranges name them all.
-- One row per job on the page.
select
    held_jobs.job_id,
    row_number() over (order by min(held_pegs.product), min(held_jobs.start_at), held_jobs.job_id) - 1 as job
from held_jobs
left join held_pegs on held_jobs.job_id = held_pegs.job_id
group by held_jobs.job_id
