-- No row, for a plant in which no job holds a resource.
select
    job_id,
    element_id,
    units,
    during,
    role,
    moment($now) as start_at,
    moment($now) as finish_at,
    until_job
from job_resources
where false
