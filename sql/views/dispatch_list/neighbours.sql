-- When a job's parts are there, and where they go next. A job that overlaps the one before it is ready when it starts.
-- One row per job.
with arrivals as (
    select
        network.to_job as job_id,
        max(ticks(schedule.finish_at) + span_ticks(coalesce(network.lag, 0))) as arrives_at
    from network
    inner join schedule on network.from_job = schedule.job_id
    group by network.to_job
),

departures as (
    select
        network.from_job as job_id,
        arg_min(schedule.element_id, (schedule.start_at, schedule.job_id)) as next_element_id
    from network
    inner join schedule on network.to_job = schedule.job_id
    group by network.from_job
)

select
    schedule.job_id,
    departures.next_element_id,
    case
        when arrivals.arrives_at is not null or jobs.release is not null
            then moment(least(greatest(arrivals.arrives_at, ticks(jobs.release)), ticks(schedule.start_at)))
    end as ready_at
from schedule
left join jobs on schedule.job_id = jobs.job_id
left join arrivals on schedule.job_id = arrivals.job_id
left join departures on schedule.job_id = departures.job_id
