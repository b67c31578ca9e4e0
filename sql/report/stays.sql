-- The resources that are held until a later job, the first to be taken first. One row per such row of resource_use.
select
    resource_use.job_id as id,
    job_numbers.job,
    resource_use.element_id as element,
    resource_use.until_job,
    ticks(resource_use.start_at) / 1000000 as start,
    ticks(resource_use.finish_at) / 1000000 as finish,
    count(*) over () as total
from resource_use
left join job_numbers on resource_use.job_id = job_numbers.job_id
where resource_use.until_job is not null
order by start, id, element
limit $listed
