-- One row per job, in the order in which each element starts them.
with crews as (
    select
        job_id,
        string_agg(
            case when units > 1 then units || ' x ' else '' end
            || element_id || case when during = 'setup' then ' (setup)' else '' end,
            ', '
            order by element_id, during
        ) as resources
    from resource_use
    group by job_id
)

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
        when jobs.remaining is null or $now is null then coalesce(jobs.fixed_start = schedule.start_at, false)
        else ticks(schedule.start_at) <= $now
    end as frozen,
    schedule.load,
    crews.resources
from schedule
left join jobs on schedule.job_id = jobs.job_id
left join crews on schedule.job_id = crews.job_id
order by schedule.element_id, position
