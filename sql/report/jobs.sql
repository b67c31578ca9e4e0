-- One row per job on the page, in the order of their numbers.
select
    held_jobs.job_id as id,
    held_elements.element,
    held_jobs.unit,
    held_jobs.start_at / 1000000 as start,
    (held_jobs.finish_at - held_jobs.start_at) / 1000000 as length,
    (held_jobs.start_at - held_jobs.setup_at) / 1000000 as setup,
    round(cast(held_jobs.duration as double) * $unit / 1000000, cast($digits as integer)) as work,  -- noqa: RF02
    cast(held_jobs.frozen as tinyint) as frozen
from held_jobs
inner join job_numbers on held_jobs.job_id = job_numbers.job_id
inner join held_elements on held_jobs.element_id = held_elements.element_id
order by job_numbers.job
