-- The rows of job_resources in the form that the rules read. The owner is the job.
-- One row per row. Rows that differ only in their until_job are one stay, and the first stands for all.
select
    min(rowid) as row_id,
    job_id as owner,
    element_id,
    coalesce(units, 1) as units,
    coalesce(during, 'all') as during,
    coalesce(role, '') as role,
    count(nullif(until_job, job_id)) > 0 as is_stay
from job_resources
group by job_id, element_id, units, during, role, preference, case when until_job is null then rowid end
