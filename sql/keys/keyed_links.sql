-- The links between known jobs. One row per row of network.
select
    earlier.rowid as from_key,
    later.rowid as to_key,
    earlier.node as from_node,
    later.node as to_node,
    span_ticks(least(coalesce(network.lag, 0), $longest)) as lag
from network
inner join keyed_jobs as earlier on network.from_job = earlier.job_id
inner join keyed_jobs as later on network.to_job = later.job_id
