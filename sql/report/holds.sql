-- What the jobs on the page hold beside their own elements.
-- One row per row of resource_use for such a job.
select
    job_numbers.job,
    held_elements.element,
    resource_use.units,
    ticks(resource_use.finish_at) / 1000000 as finish,
    cast(resource_use.during = 'setup' as tinyint) as for_setup
from resource_use
inner join job_numbers on resource_use.job_id = job_numbers.job_id
inner join held_elements on resource_use.element_id = held_elements.element_id
order by job_numbers.job, held_elements.element, for_setup
