-- No job starts before each job that leads to it has finished and the lag has passed.
-- Where a lot moves on in parts, only the starts are in order here, and transfers/ judges the rest.
-- One row per link that is broken, or that has an end with no time.
select
    network.from_job,
    network.to_job,
    earlier.finish_at,
    later.start_at,
    span_ticks(network.lag) as lag_ticks,
    case
        when earlier.finish_at is null or later.start_at is null then 'unplanned_link'
        when network.transfer_share < 1 then 'starts_first'
        when network.lag > 0 then 'short_lag'
        else 'broken_link'
    end as fault,
    count(*) over (partition by true) as faults
from network
left join schedule as earlier on network.from_job = earlier.job_id
left join schedule as later on network.to_job = later.job_id
where
    case
        when earlier.finish_at is null or later.start_at is null then true
        when network.transfer_share < 1 then later.start_at < earlier.start_at
        when network.lag > 0 then ticks(later.start_at) - ticks(earlier.finish_at) < span_ticks(network.lag)
        else later.start_at < earlier.finish_at
    end
order by fault, network.from_job, network.to_job, lag_ticks
