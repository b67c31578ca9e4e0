-- The links by key, which is null for an unknown job. One row per row of network.
-- The share of a lot in a transfer batch is in millionths of millionths, and 0 from finish to start.
select
    earlier.rowid as from_key,
    later.rowid as to_key,
    earlier.node as from_node,
    later.node as to_node,
    span_ticks(least(coalesce(network.lag, 0), $longest)) as lag,
    case
        when coalesce(network.transfer_share, 1) = 1 then 0
        else greatest(cast(floor(network.transfer_share * 1000000000000 + 0.5) as bigint), 1)
    end as share
from network
left join keyed_jobs as earlier on network.from_job = earlier.job_id
left join keyed_jobs as later on network.to_job = later.job_id
