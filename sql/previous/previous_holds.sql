-- What the previous plan chose for each role, under today's ids. One row per job and role.
select
    coalesce(renamed_jobs.new_id, old_resource_use.job_id) as job_id,
    old_resource_use.element_id,
    old_resource_use.role
from old_resource_use
left join renamed_jobs on old_resource_use.job_id = renamed_jobs.old_id
where old_resource_use.role is not null
