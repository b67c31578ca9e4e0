-- reached_jobs after one more link, from the jobs at the $distance. The walk ends at jobs that finish after the stay.
-- One row per stay and job that follows its holder, and works while the resource is still held.
with further as (
    select
        reached_jobs.holder_id,
        network.to_job as job_id,
        reached_jobs.machine_key,
        reached_jobs.units,
        reached_jobs.to_at,
        reached_jobs.distance + 1 as distance
    from reached_jobs
    inner join network on reached_jobs.job_id = network.from_job
    inner join schedule on network.to_job = schedule.job_id
    where reached_jobs.distance = $distance and ticks(schedule.finish_at) <= reached_jobs.to_at -- noqa: RF02
    union all
    select
        holder_id,
        job_id,
        machine_key,
        units,
        to_at,
        distance
    from reached_jobs
)

select
    holder_id,
    job_id,
    machine_key,
    units,
    to_at,
    min(distance) as distance
from further
group by holder_id, job_id, machine_key, units, to_at
