-- The jobs on the page that are in a load, with how full it is.
-- One row per such job.
with loaded as (
    select
        schedule.job_id,
        schedule.load,
        cast(elements.batch_capacity as double) as capacity,
        cast(sum(coalesce(jobs.size, 1)) over in_load as double) as filled,
        count(*) over in_load as jobs,
        row_number() over (in_load order by schedule.job_id) - 1 as place
    from schedule
    inner join jobs on schedule.job_id = jobs.job_id
    inner join elements on schedule.element_id = elements.element_id
    where schedule.load is not null
    window in_load as (partition by schedule.element_id, schedule.load)
)

select
    job_numbers.job,
    loaded.load,
    loaded.capacity,
    loaded.filled,
    loaded.jobs,
    loaded.place
from loaded
inner join job_numbers on loaded.job_id = job_numbers.job_id
order by job_numbers.job
