-- The stored schedule as its own previous plan, so that finished jobs stay where it has them. One row per such job.
select
    schedule.job_id,
    schedule.element_id,
    schedule.unit,
    ticks(schedule.start_at) as start_at,
    ticks(schedule.finish_at) as finish_at,
    cast(null as bigint) as due
from schedule
inner join jobs on schedule.job_id = jobs.job_id
where jobs.remaining = 0
