-- The rows of job_resources in the form that the rules read. The owner is the job.
-- One row per row.
select
    rowid as row_id,
    job_id as owner,
    element_id,
    coalesce(units, 1) as units,
    coalesce(during, 'all') as during,
    coalesce(role, '') as role
from job_resources
