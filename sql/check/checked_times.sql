-- Each job's working time on its element, and the setup that is its first part. Efficiency divides only the rest.
-- A job that has begun has only its remaining work.
-- The jobs of a load take the times of its longest. The first of them, frozen if any is, stands for the load.
-- From format 3 on, a job whose own setup is longer than that of its load holds its setter for its own.
-- One row per row of the schedule whose element can do the job.
with given as (
    select
        schedule.rowid as row_id,
        schedule.job_id,
        schedule.element_id,
        schedule.load,
        case
            when jobs.remaining is null then coalesce(jobs.fixed_start, pinned_jobs.start_at)
            else moment($now)
        end as fixed_start,
        checked_elements.batch_capacity,
        case when jobs.remaining is null then checked_elements.efficiency end as efficiency,
        case
            when schedule.element_id = jobs.element_id then coalesce(jobs.remaining, jobs.duration)
            when jobs.remaining is null then alternatives.duration
        end as duration,
        case
            when jobs.remaining is not null then 0
            when schedule.element_id = jobs.element_id then coalesce(jobs.setup_time, 0)
            else coalesce(alternatives.setup_time, jobs.setup_time, 0)
        end as setup_time
    from schedule
    inner join jobs on schedule.job_id = jobs.job_id
    left join pinned_jobs on schedule.job_id = pinned_jobs.job_id and pinned_jobs.is_fixed
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    left join alternatives on schedule.job_id = alternatives.job_id and schedule.element_id = alternatives.element_id
),

own as (
    select
        row_id,
        job_id,
        element_id,
        load,
        fixed_start,
        case when batch_capacity is not null and span_ticks(duration) > 0 then 1 else 0 end as in_oven,
        span_ticks(least(setup_time, duration)) as setup_ticks,
        case
            when efficiency is null then span_ticks(duration)
            else span_ticks(least(setup_time, duration)) + span_ticks(greatest(duration - setup_time, 0) / efficiency)
        end as duration_ticks
    from given
    where duration is not null
)

select
    row_id,
    in_oven,
    first_value(duration_ticks) over longest_first as duration_ticks,
    greatest(first_value(setup_ticks) over longest_first, case when $format_version >= 3 then setup_ticks end)
        as setup_ticks,
    row_number() over (partition by element_id, load order by fixed_start nulls last, job_id) as place_in_load
from own
where in_oven = 1 and load is not null
window longest_first as (partition by element_id, load order by own.duration_ticks desc, own.setup_ticks desc)
union all
select
    row_id,
    in_oven,
    duration_ticks,
    setup_ticks,
    1 as place_in_load
from own
where in_oven = 0 or load is null
