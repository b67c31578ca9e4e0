-- Where each job with resources may run.
-- One row per such job and element.
select
    job_id as owner,
    element_id,
    setup_time,
    family
from jobs
where job_id in (select job_resources.job_id from job_resources)
union all
select
    alternatives.job_id as owner,
    alternatives.element_id,
    alternatives.setup_time,
    jobs.family
from alternatives
inner join jobs on alternatives.job_id = jobs.job_id
where alternatives.job_id in (select job_resources.job_id from job_resources)
