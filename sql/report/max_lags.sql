-- The waits that have a limit: those that are too long, and then the soonest. One row per link with a max_lag.
select
    network.from_job as id,
    job_numbers.job,
    network.to_job as later_id,
    ticks(earlier.finish_at) / 1000000 as finish,
    greatest(ticks(later.start_at) - ticks(earlier.finish_at), 0) / 1000000 as wait,
    span_ticks(least(network.max_lag, $longest)) / 1000000 as max_lag,
    count(*) over () as total
from network
inner join schedule as earlier on network.from_job = earlier.job_id
inner join schedule as later on network.to_job = later.job_id
left join job_numbers on network.from_job = job_numbers.job_id
where network.max_lag is not null
order by wait <= max_lag, finish, id, later_id
limit $listed
