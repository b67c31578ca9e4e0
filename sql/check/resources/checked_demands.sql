-- What each job should hold. `until_at` is when the last of its until_jobs finishes, unless work under way has broken
-- that limit. `is_own` marks an element that can do the job, in which the job stays only if it runs there.
-- One row per job and resource. Rows of job_resources that differ only in their until_job are one.
with broken as (
    select distinct
        broken_limits.job_id,
        broken_limits.element_id
    from broken_limits
    inner join schedule on broken_limits.job_id = schedule.job_id
    where ticks(schedule.start_at) <= $now
)

select
    job_resources.job_id,
    job_resources.element_id,
    coalesce(job_resources.units, 1) as units,
    coalesce(job_resources.during, 'all') as during,
    case when count(alternatives.job_id) = 0 and jobs.element_id <> job_resources.element_id then job_resources.role end
        as role,
    count(alternatives.job_id) > 0 or jobs.element_id = job_resources.element_id as is_own,
    max(case when broken.job_id is null and later.job_id <> jobs.job_id then ticks(later.finish_at) end) as until_at
from job_resources
inner join jobs on job_resources.job_id = jobs.job_id
left join alternatives
    on job_resources.job_id = alternatives.job_id and job_resources.element_id = alternatives.element_id
left join schedule as later on job_resources.until_job = later.job_id
left join broken on job_resources.job_id = broken.job_id and job_resources.element_id = broken.element_id
group by
    job_resources.job_id, job_resources.element_id, job_resources.units, job_resources.during, job_resources.role,
    jobs.element_id
