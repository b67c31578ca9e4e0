-- One row per row of network.
select
    hash(from_job) as from_key,
    hash(to_job) as to_key,
    coalesce(span_ticks(lag), 0) as lag
from network
