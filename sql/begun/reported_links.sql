-- The links to and from the jobs that have begun. One row per such link.
select
    0 as group_key,
    earlier.rowid as from_row,
    later.rowid as to_row,
    span_ticks(least(coalesce(network.lag, 0), $longest)) as lag
from network
inner join jobs as earlier on network.from_job = earlier.job_id
inner join jobs as later on network.to_job = later.job_id
where earlier.remaining is not null or later.remaining is not null
