-- The rows of `previous`, which is sql/views/reasons/handovers.sql, as integers. With no taker, its key is -1.
-- One row per job that cannot keep a resource any longer, by job.
select
    cast(hash(job_id) >> 1 as bigint) as job_key,
    cast(hash(resource_id) >> 1 as bigint) as element_key,
    ticks(freed_at) as freed_at,
    case when taker is null then -1 else cast(hash(taker) >> 1 as bigint) end as taker_key
from previous
order by job_key
