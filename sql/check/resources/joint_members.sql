-- Whose hours make up each set of joint hours, and the stretch of time in which the set's jobs lie. On an element
-- that limits its pauses, the time between the jobs is looked up too, so the stretch has no ends.
-- One row per set and member.
with timed as (
    select
        crew_keys.row_id,
        crew_keys.setup_key,
        crew_keys.run_key,
        case
            when checked_elements.limits_pauses then -$far
            else least(ticks(schedule.setup_start_at), ticks(schedule.start_at), ticks(schedule.finish_at)) - 1
        end as first_at,
        case
            when checked_elements.limits_pauses then $far
            else greatest(ticks(schedule.start_at), ticks(schedule.finish_at)) + 1
        end as last_at
    from crew_keys
    inner join schedule on crew_keys.row_id = schedule.rowid
    left join checked_elements on schedule.element_id = checked_elements.element_id
),

uses as (
    select
        timed.setup_key as joint_key,
        job_hours.hours_key,
        timed.first_at,
        timed.last_at
    from timed
    inner join job_hours on timed.row_id = job_hours.row_id
    union all
    select
        timed.run_key as joint_key,
        job_hours.hours_key,
        timed.first_at,
        timed.last_at
    from timed
    inner join job_hours on timed.row_id = job_hours.row_id
    where job_hours.in_run = 1
)

select
    joint_key,
    hours_key,
    coalesce(min(first_at), -$far) as first_at,
    coalesce(max(last_at), $far) as last_at
from uses
group by joint_key, hours_key
