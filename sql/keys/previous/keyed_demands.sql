-- The demands, with those marked that the previous plan chose. One row per row of job_resources.
with chosen as (
    select distinct
        keyed_jobs.rowid as job_key,
        keyed_elements.element_key,
        previous_holds.role
    from previous_holds
    inner join keyed_jobs on previous_holds.job_id = keyed_jobs.job_id
    inner join keyed_elements on previous_holds.element_id = keyed_elements.element_id
)

select
    keyed_demands.job_key,
    keyed_demands.node,
    keyed_demands.element_key,
    keyed_demands.is_unlimited,
    keyed_demands.units,
    keyed_demands.during,
    keyed_demands.role,
    keyed_demands.preference,
    keyed_demands.role_key,
    case when chosen.job_key is null then 0 else 1 end as was_chosen
from keyed_demands
left join chosen
    on
        keyed_demands.job_key = chosen.job_key
        and keyed_demands.element_key = chosen.element_key
        and keyed_demands.role = chosen.role
