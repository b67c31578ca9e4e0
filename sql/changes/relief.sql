-- News that may make room for late work: a job that is gone before its time, or a job that is released sooner, has
-- more ways to be done, or has another priority or late_weight. A purchase that has been placed is not gone: it is a
-- receipt now.
-- One row per such job.
with choices as (
    select job_id from alternatives
    union all
    select job_id from job_resources
),

ways as (
    select
        job_id,
        count(*) as ways
    from choices
    group by job_id
),

priorities as (
    select
        job_id,
        min(priority) as priority,
        sum(coalesce(late_weight, 1) - 1) as extra_weight
    from products
    group by job_id
)

select previous_jobs.job_id
from previous_jobs
left join keyed_jobs on previous_jobs.job_id = keyed_jobs.job_id
left join ways on previous_jobs.job_id = ways.job_id
left join priorities on previous_jobs.job_id = priorities.job_id
where
    previous_jobs.finish_at > greatest(previous_jobs.start_at, $now)
    and case
        when keyed_jobs.job_id is null
            then previous_jobs.start_at >= coalesce($now, -$never) or previous_jobs.element_id not like '(purchase%'
        when keyed_jobs.fixed_at is not null then false
        else
            previous_jobs.release_at > greatest(keyed_jobs.release_at, $now, -$never)
            or ways.ways > previous_jobs.ways
            or (priorities.job_id is not null and priorities.priority is distinct from previous_jobs.priority)
            or priorities.extra_weight <> coalesce(previous_jobs.extra_weight, 0)
    end
