-- broken_limits with the tethers of broken_tethers added. A max_lag that gives way a second time allows any wait.
-- One row per tether that has given way.
with named as (
    select
        earlier.job_id,
        later.job_id as later_job_id,
        keyed_elements.element_id,
        case when keyed_elements.element_id is null then span(max(broken_tethers.wait)) end as allowed_wait
    from broken_tethers
    inner join keyed_jobs as earlier on broken_tethers.job_key = earlier.rowid
    inner join keyed_jobs as later on broken_tethers.later_key = later.rowid
    left join keyed_elements on broken_tethers.element_key = keyed_elements.element_key
    group by earlier.job_id, later.job_id, keyed_elements.element_id
),

old_and_new as (
    select
        job_id,
        later_job_id,
        element_id,
        allowed_wait
    from broken_limits
    union all
    select
        job_id,
        later_job_id,
        element_id,
        allowed_wait
    from named
)

select
    job_id,
    later_job_id,
    element_id,
    case when count(*) = 1 then max(allowed_wait) end as allowed_wait
from old_and_new
group by job_id, later_job_id, element_id
order by job_id, later_job_id, element_id
