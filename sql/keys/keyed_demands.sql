-- What jobs hold beside their own element. A job takes one row of each role_key.
-- A row with no role always holds, so it has a role_key of its own.
-- A row that names a machine of the job itself is only a stay, which keyed_tethers has.
-- One row per row of job_resources. Rows that differ only in their until_job are one.
with named as (
    select distinct
        keyed_jobs.rowid as job_key,
        keyed_jobs.node,
        keyed_elements.element_key,
        keyed_elements.is_unlimited,
        coalesce(job_resources.units, 1) as units,
        coalesce(job_resources.during, 'all') as during,
        job_resources.role,
        coalesce(job_resources.preference, 1) as preference
    from job_resources
    inner join keyed_jobs on job_resources.job_id = keyed_jobs.job_id
    inner join keyed_elements on job_resources.element_id = keyed_elements.element_id
    inner join jobs on job_resources.job_id = jobs.job_id and job_resources.element_id <> jobs.element_id
    left join alternatives
        on job_resources.job_id = alternatives.job_id and job_resources.element_id = alternatives.element_id
    where alternatives.job_id is null
)

select
    job_key,
    node,
    element_key,
    is_unlimited,
    units,
    during,
    role,
    preference,
    dense_rank() over (
        partition by job_key
        order by role, case when role is null then element_key end, case when role is null then during end
    ) as role_key,
    0 as was_chosen
from named
