-- Each job beside its place in the schedule, unless it is plainly sound: not frozen, with no changeover, on a unit
-- that can do it, started in time and worked for its duration. job_faults.sql judges the rest.
-- A job that has begun has only its remaining work and its own element. Running at now, it is frozen there.
-- A job that work under way has displaced is not frozen, and starts no sooner than it was to.
-- One row per such job.
with placed as (
    select
        jobs.job_id,
        jobs.element_id as own_element_id,
        case
            when jobs.remaining is not null then null
            when displaced_jobs.job_id is null then jobs.release
            else greatest(jobs.release, jobs.fixed_start)
        end as release,
        case
            when displaced_jobs.job_id is not null then null
            when jobs.remaining is null or $now is null then jobs.fixed_start
            when jobs.remaining = 0 or schedule.start_at = moment($now) then schedule.start_at
        end as fixed_start,
        schedule.element_id,
        schedule.unit,
        schedule.setup_start_at,
        schedule.start_at,
        schedule.finish_at,
        checked_elements.units,
        checked_elements.is_limited,
        checked_elements.can_pause,
        checked_work.open_ticks,
        checked_work.starts_open,
        checked_work.finishes_open,
        schedule.rowid is null as is_missing,
        coalesce(checked_times.duration_ticks, span_ticks(
            case
                when schedule.element_id = jobs.element_id then coalesce(jobs.remaining, jobs.duration)
                when jobs.remaining is null then alternatives.duration
            end
        )) as duration_ticks
    from jobs
    left join schedule on jobs.job_id = schedule.job_id
    left join displaced_jobs on jobs.job_id = displaced_jobs.job_id
    left join checked_elements on schedule.element_id = checked_elements.element_id
    left join alternatives on schedule.job_id = alternatives.job_id and schedule.element_id = alternatives.element_id
    left join checked_work on schedule.rowid = checked_work.row_id
    left join checked_times on schedule.rowid = checked_times.row_id
)

select
    job_id,
    own_element_id,
    release,
    fixed_start,
    element_id,
    unit,
    units,
    is_limited,
    can_pause,
    is_missing,
    setup_start_at,
    start_at,
    finish_at,
    starts_open,
    finishes_open,
    duration_ticks,
    open_ticks
from placed
where not coalesce(
    fixed_start is null
    and setup_start_at is null
    and unit between 1 and units
    and (release is null or start_at >= release)
    and ($now is null or start_at >= moment($now))
    and (starts_open is null or (starts_open + finishes_open = 2 and can_pause))
    and duration_ticks = case when starts_open is null then ticks(finish_at) - ticks(start_at) else open_ticks end,
    false
)
