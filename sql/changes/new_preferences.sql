-- The choices that have another preference than in the previous plan. One row per such choice.
with given as (
    select
        job_id,
        element_id,
        '' as role,
        preference
    from alternatives
    union all
    select
        job_id,
        element_id,
        role,
        preference
    from job_resources
),

choices as (
    select
        job_id,
        element_id,
        role,
        min(coalesce(preference, 1)) as preference
    from given
    group by job_id, element_id, role
)

select choices.job_id
from choices
inner join previous_preferences as was
    on choices.job_id = was.job_id and choices.element_id = was.element_id and choices.role = was.role
where choices.preference <> was.preference
