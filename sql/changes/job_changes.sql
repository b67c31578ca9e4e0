-- Each job against the previous plan. One row per job.
with compared as (
    select
        schedule.job_id,
        previous_jobs.previous_job_id,
        previous_jobs.element_id as previous_element_id,
        previous_jobs.start_at as previous_at,
        ticks(schedule.start_at) - previous_jobs.start_at as moved_by,
        schedule.element_id = previous_jobs.element_id as is_on_same_element,
        (jobs.remaining is not null or jobs.fixed_start is not null) and ticks(schedule.start_at) <= $now as has_begun
    from schedule
    inner join jobs on schedule.job_id = jobs.job_id
    left join previous_jobs on schedule.job_id = previous_jobs.job_id
)

select
    job_id,
    case
        when previous_job_id is null then 'new'
        when moved_by = 0 and is_on_same_element then 'kept'
        when has_begun then 'begun'
        else 'moved'
    end as change,
    previous_job_id,
    previous_element_id,
    moment(previous_at) as previous_start_at,
    span(moved_by) as moved_by,
    coalesce($freeze > 0 and previous_at < $now + $freeze, false) as in_freeze
from compared
