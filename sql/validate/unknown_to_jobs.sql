-- Links to a job that does not exist.
-- One row per such row of network.
select
    network.rowid as row_id,
    network.to_job as value,
    count(*) over (partition by true) as faults
from network
where
    network.to_job is not null
    and not exists (
        select 1 from jobs
        where jobs.job_id = network.to_job
    )
order by row_id
