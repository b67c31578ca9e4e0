-- The jobs that the page has room for: those that start first. Times here and in the queries beside this one are
-- seconds since 1970 in a dated plant, and the plant's own numbers otherwise.
-- One row per job.
select
    schedule.job_id,
    schedule.element_id,
    schedule.unit,
    ticks(schedule.start_at) as start_at,
    ticks(schedule.finish_at) as finish_at,
    ticks(coalesce(schedule.setup_start_at, schedule.start_at)) as setup_at,
    schedule.duration,
    case
        when jobs.remaining is null or $now is null then coalesce(jobs.fixed_start = schedule.start_at, false)
        else ticks(schedule.start_at) <= $now
    end as frozen
from schedule
inner join jobs on schedule.job_id = jobs.job_id
qualify row_number() over (order by schedule.start_at, schedule.job_id) <= $jobs  -- noqa: RF02
