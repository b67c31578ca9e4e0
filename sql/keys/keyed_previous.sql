-- Where the previous plan had today's jobs. One row per job that it had. An element that is gone is -1.
select
    keyed_jobs.rowid as job_key,
    keyed_jobs.node,
    coalesce(keyed_elements.element_key, -1) as element_key,
    previous_jobs.unit,
    previous_jobs.start_at,
    previous_jobs.finish_at,
    coalesce(previous_jobs.due, $never) as due
from previous_jobs
inner join keyed_jobs on previous_jobs.job_id = keyed_jobs.job_id
left join keyed_elements on previous_jobs.element_id = keyed_elements.element_id
