-- What the stored plan chose for each role. One row per job and role.
select
    job_id,
    element_id,
    role
from resource_use
where role is not null
