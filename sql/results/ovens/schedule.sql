-- The schedule with its loads: the jobs that start together on one unit of an oven. One row per job.
select
    schedule.job_id,
    schedule.element_id,
    schedule.unit,
    schedule.run,
    schedule.start_at,
    schedule.finish_at,
    schedule.duration,
    schedule.due_at,
    schedule.earliness,
    schedule.setup_start_at,
    case
        when keyed_elements.batch_capacity > 0 and schedule.run is not null
            then cast(dense_rank() over (
                partition by schedule.element_id, schedule.run is null order by schedule.start_at, schedule.unit
            ) as integer)
    end as load
from schedule
inner join keyed_elements on schedule.element_id = keyed_elements.element_id
