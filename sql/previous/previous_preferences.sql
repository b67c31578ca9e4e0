-- The preferences that the previous plan was made with. An alternative has no role.
-- One row per job, element and role.
select
    job_id,
    element_id,
    '' as role,
    coalesce(preference, 1) as preference
from old_alternatives
union all
select
    job_id,
    element_id,
    role,
    min(coalesce(preference, 1)) as preference
from old_job_resources
where role is not null
group by job_id, element_id, role
