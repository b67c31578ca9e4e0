-- News that may make room for late work: a job that is gone before its time, or a job that is released sooner, has
-- more ways to be done, or has another priority or late_weight. A purchase that has been placed is not gone: it is a
-- receipt now. Nor is a lot that another order has taken over.
-- One row per such job, those with a new priority or late_weight first.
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
),

reweighted as (
    select previous_jobs.job_id
    from previous_jobs
    inner join priorities on previous_jobs.job_id = priorities.job_id
    where
        priorities.priority is distinct from previous_jobs.priority
        or priorities.extra_weight <> coalesce(previous_jobs.extra_weight, 0)
)

select
    previous_jobs.job_id,
    reweighted.job_id is not null as has_new_goal
from previous_jobs
left join keyed_jobs on previous_jobs.job_id = keyed_jobs.job_id
left join ways on previous_jobs.job_id = ways.job_id
left join reweighted on previous_jobs.job_id = reweighted.job_id
where
    previous_jobs.finish_at > coalesce($now, -$never)
    and case
        when keyed_jobs.job_id is null
            then
                previous_jobs.finish_at > previous_jobs.start_at
                and not previous_jobs.is_handed_on
                and (
                    previous_jobs.start_at >= coalesce($now, -$never)
                    or previous_jobs.element_id not like '(purchase%'
                )
        when keyed_jobs.fixed_at is not null then false
        else
            previous_jobs.release_at > greatest(keyed_jobs.release_at, $now, -$never)
            or ways.ways > previous_jobs.ways
            or reweighted.job_id is not null
    end
order by has_new_goal desc
