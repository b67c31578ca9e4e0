-- The pauses of continuous elements after their work that is under way. One row per pause, the first one first.
with under_way as (
    select
        schedule.job_id,
        schedule.element_id,
        schedule.unit,
        schedule.run,
        schedule.finish_at
    from schedule
    inner join keyed_jobs on schedule.job_id = keyed_jobs.job_id
    inner join keyed_elements on schedule.element_id = keyed_elements.element_id
    where keyed_jobs.fixed_at <= $now and keyed_elements.min_idle = $never
),

resumed as (
    select
        under_way.element_id,
        under_way.job_id,
        under_way.finish_at,
        under_way.run,
        min(runs.start_at) as start_at
    from under_way
    inner join runs on under_way.element_id = runs.element_id and under_way.unit = runs.unit
    where runs.start_at >= under_way.finish_at and ticks(runs.start_at) > $now
    group by under_way.element_id, under_way.job_id, under_way.finish_at, under_way.run
)

select
    resumed.element_id,
    resumed.job_id,
    resumed.finish_at,
    resumed.start_at
from resumed
inner join runs on resumed.element_id = runs.element_id and resumed.run = runs.run
where runs.finish_at = resumed.finish_at
order by resumed.finish_at, resumed.job_id
