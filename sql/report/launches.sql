-- What to launch next in a plant given as jobs. A job that started before now is launched already.
-- One row per launch.
select
    launches.job_id as id,
    launches.element_id as element,
    ticks(launches.start_at) / 1000000 as start,
    job_numbers.job,
    count(*) over () as total
from launches
left join job_numbers on launches.job_id = job_numbers.job_id
where coalesce(ticks(launches.start_at) >= $now, true)  -- noqa: RF02
order by launches.start_at, launches.job_id
limit $listed
