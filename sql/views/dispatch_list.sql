-- One row per job, in the order in which each element starts them.
select
    schedule.element_id,
    row_number() over (
        partition by schedule.element_id order by schedule.start_at, schedule.unit, schedule.job_id
    ) as position,
    schedule.unit,
    schedule.job_id,
    jobs.family,
    schedule.setup_start_at,
    schedule.start_at,
    schedule.finish_at,
    schedule.duration,
    schedule.due_at,
    case
        when jobs.remaining is null or $now is null then jobs.fixed_start is not null
        else ticks(schedule.start_at) <= $now
    end as frozen
from schedule
left join jobs on schedule.job_id = jobs.job_id
order by schedule.element_id, position
