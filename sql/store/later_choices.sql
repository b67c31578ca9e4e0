-- Where a job has another element than its first choice. `role` is null for the element that does the job.
-- One row per such job and role.
with offered as (
    select
        job_id,
        role,
        element_id,
        min(coalesce(preference, 1)) as preference
    from job_resources
    where
        role is not null and job_id in (
            select ranked.job_id from job_resources as ranked
            where ranked.preference > 1
        )
    group by job_id, role, element_id
),

later_resources as (
    select
        job_id,
        role,
        element_id,
        first_value(element_id) over best_first as first_choice
    from offered
    window best_first as (partition by job_id, role order by preference, element_id)
    qualify preference > first_value(preference) over best_first
)

select
    schedule.job_id,
    cast(null as varchar) as role,
    schedule.element_id,
    jobs.element_id as first_choice
from alternatives
inner join schedule on alternatives.job_id = schedule.job_id and alternatives.element_id = schedule.element_id
inner join jobs on alternatives.job_id = jobs.job_id and alternatives.element_id <> jobs.element_id
where alternatives.preference > 1
union all
select
    later_resources.job_id,
    later_resources.role,
    later_resources.element_id,
    later_resources.first_choice
from later_resources
semi join resource_use
    on
        later_resources.job_id = resource_use.job_id
        and later_resources.role = resource_use.role
        and later_resources.element_id = resource_use.element_id
