-- Where and when a job is worked on: on its own element, and on each operator or tool for as long as it holds that one.
-- One row per job, and per row of resource_use.
select
    job_id,
    element_id,
    unit,
    setup_start_at,
    start_at,
    finish_at,
    duration,
    false as is_resource
from schedule
union all
select
    resource_use.job_id,
    resource_use.element_id,
    null as unit,
    null as setup_start_at,
    resource_use.start_at,
    resource_use.finish_at,
    case
        when resource_use.during = 'all' then schedule.duration
        else least(span(span_ticks(coalesce(alternatives.setup_time, jobs.setup_time, 0))), schedule.duration)
    end as duration,
    true as is_resource
from resource_use
inner join schedule on resource_use.job_id = schedule.job_id
left join jobs on resource_use.job_id = jobs.job_id
left join alternatives on schedule.job_id = alternatives.job_id and schedule.element_id = alternatives.element_id
