-- A job starts within its max_lag after the earlier job has finished. Only after a job that is under way or finished
-- may broken_limits allow a longer wait.
-- One row per link whose wait is too long.
with waits as (
    select
        network.from_job,
        network.to_job,
        earlier.finish_at,
        later.start_at,
        span_ticks(least(network.max_lag, $longest)) as max_lag_ticks,
        ticks(later.start_at) - ticks(earlier.finish_at) as wait_ticks,
        case
            when broken_limits.job_id is not null and ticks(earlier.start_at) <= $now
                then coalesce(span_ticks(cast(broken_limits.allowed_wait as double)), $never)
        end as allowed_ticks
    from network
    inner join schedule as earlier on network.from_job = earlier.job_id
    inner join schedule as later on network.to_job = later.job_id
    left join broken_limits
        on
            network.from_job = broken_limits.job_id
            and network.to_job = broken_limits.later_job_id
            and broken_limits.element_id is null
    where network.max_lag is not null
)

select
    from_job,
    to_job,
    finish_at,
    start_at,
    max_lag_ticks,
    'long_wait' as fault,
    count(*) over (partition by true) as faults
from waits
where wait_ticks > greatest(max_lag_ticks, allowed_ticks)
order by from_job, to_job, max_lag_ticks
