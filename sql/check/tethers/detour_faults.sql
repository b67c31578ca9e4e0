-- A job at either end of a max_lag does not pause over closed time, if the weekly shifts have room for it in one piece.
-- A frozen job may pause, and so may a job of a run with a min_idle, or one that depends on the hours of others.
-- One row per job that pauses.
with ends as (
    select from_job as job_id from network
    where max_lag is not null
    union distinct
    select to_job as job_id from network
    where max_lag is not null
),

on_other_hours as (
    select resource_use.job_id
    from resource_use
    inner join schedule on resource_use.job_id = schedule.job_id
    inner join elements as held on resource_use.element_id = held.element_id
    inner join elements as own on schedule.element_id = own.element_id
    where held.calendar_id <> coalesce(own.calendar_id, '')
    union distinct
    select job_id from checked_crew_use
)

select
    schedule.job_id,
    schedule.start_at,
    schedule.finish_at,
    'pauses_round_limit' as fault,
    count(*) over (partition by true) as faults
from ends
inner join jobs on ends.job_id = jobs.job_id
inner join schedule on ends.job_id = schedule.job_id
inner join checked_work on schedule.rowid = checked_work.row_id
inner join checked_elements on schedule.element_id = checked_elements.element_id
inner join usual_spans on checked_elements.element_key = usual_spans.element_key
left join on_other_hours on ends.job_id = on_other_hours.job_id
where
    checked_work.open_ticks < ticks(schedule.finish_at) - ticks(schedule.start_at)
    and checked_work.open_ticks <= usual_spans.span_ticks
    and jobs.fixed_start is null
    and jobs.remaining is null
    and not checked_elements.limits_pauses
    and on_other_hours.job_id is null
order by schedule.job_id
