-- What to launch next in a plant given as jobs. A job that has begun is launched already.
-- One row per launch.
select
    launches.job_id as id,
    launches.element_id as element,
    ticks(launches.start_at) / 1000000 as start,
    job_numbers.job,
    count(*) over () as total
from launches
left join job_numbers on launches.job_id = job_numbers.job_id
where
    coalesce(ticks(launches.start_at) >= $now, true)
    and launches.job_id not in (
        select jobs.job_id from jobs
        where jobs.remaining is not null
    )
order by launches.start_at, launches.job_id
limit $listed
