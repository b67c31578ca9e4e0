-- The limits that have given way to work under way, and that the schedule really passes. One row per such limit.
with limits as (
    select
        from_job,
        to_job,
        min(span_ticks(least(max_lag, $longest))) as max_lag
    from network
    where max_lag is not null
    group by from_job, to_job
)

select
    broken_limits.job_id,
    broken_limits.later_job_id,
    broken_limits.element_id,
    span(limits.max_lag) as max_lag,
    span(ticks(later.start_at) - ticks(earlier.finish_at)) as wait
from broken_limits
inner join schedule as earlier on broken_limits.job_id = earlier.job_id
inner join schedule as later on broken_limits.later_job_id = later.job_id
left join limits on broken_limits.job_id = limits.from_job and broken_limits.later_job_id = limits.to_job
where broken_limits.element_id is not null or ticks(later.start_at) - ticks(earlier.finish_at) > limits.max_lag
order by broken_limits.job_id, broken_limits.later_job_id, broken_limits.element_id
