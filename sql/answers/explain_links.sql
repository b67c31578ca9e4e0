-- One row per row of network, by the job at its $near end: 'from' or 'to'.
select
    cast(hash(case when $near = 'from' then from_job else to_job end) >> 1 as bigint) as near_key,
    cast(hash(case when $near = 'from' then to_job else from_job end) >> 1 as bigint) as far_key,
    coalesce(span_ticks(lag), 0) as lag,
    cast(coalesce(transfer_share < 1, false) as bigint) as is_overlap
from network
order by near_key
