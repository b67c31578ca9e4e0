-- What takes an element, and when. From held_at to start_at is the changeover.
-- One row per job that takes time, but only one for each load; and one per row of resource_use.
with timed as (
    select
        job_id,
        element_id,
        load,
        ticks(coalesce(setup_start_at, start_at)) as held_at,
        ticks(start_at) as start_at,
        ticks(finish_at) as finish_at
    from schedule
    where finish_at > start_at
)

select
    element_id,
    held_at,
    start_at,
    finish_at,
    1 as units
from timed
where load is null
union all
select distinct on (element_id, load)
    element_id,
    held_at,
    start_at,
    finish_at,
    1 as units
from timed
where load is not null
union all
select
    resource_use.element_id,
    timed.held_at,
    timed.start_at,
    ticks(resource_use.finish_at) as finish_at,
    resource_use.units
from resource_use
inner join timed on resource_use.job_id = timed.job_id
