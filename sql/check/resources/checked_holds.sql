-- The rows of resource_use, each with its job's place in the schedule.
-- `until_at` is when the later job that should free the resource finishes.
-- One row per row of resource_use.
with stays as (
    select
        job_id,
        element_id,
        max(until_at) as until_at
    from checked_demands
    where until_at is not null
    group by job_id, element_id
)

select
    schedule.rowid as row_id,
    resource_use.job_id,
    resource_use.element_id,
    resource_use.units,
    resource_use.during,
    resource_use.role,
    checked_elements.element_key,
    ticks(resource_use.start_at) as from_at,
    ticks(resource_use.finish_at) as to_at,
    ticks(least(schedule.setup_start_at, schedule.start_at)) as held_at,
    ticks(schedule.start_at) as start_at,
    ticks(schedule.finish_at) as finish_at,
    stays.until_at
from resource_use
left join schedule on resource_use.job_id = schedule.job_id
left join checked_elements on resource_use.element_id = checked_elements.element_id
left join stays
    on resource_use.job_id = stays.job_id and resource_use.element_id = stays.element_id and resource_use.during = 'all'
