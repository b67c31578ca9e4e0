-- Links from a job that does not exist.
-- One row per such row of network.
select
    network.rowid as row_id,
    network.from_job as value,
    count(*) over (partition by true) as faults
from network
where
    network.from_job is not null
    and not exists (
        select 1 from jobs
        where jobs.job_id = network.from_job
    )
order by row_id
