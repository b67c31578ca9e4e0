-- One row per link with a max_lag.
select
    cast(hash(from_job) >> 1 as bigint) as from_key,
    cast(hash(to_job) >> 1 as bigint) as to_key,
    span_ticks(least(max_lag, $longest)) as max_lag
from network
where max_lag is not null
