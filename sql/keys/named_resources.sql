-- The resources that a job may hold.
-- One row per resource.
select distinct element_id
from job_resources
where job_id = $job_id -- noqa: RF02
order by element_id
