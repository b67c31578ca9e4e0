-- What takes an element, and when. From held_at to start_at is the changeover.
-- A job that works while its lot stays in an element adds nothing to that stay.
-- One row per job that takes time, but only one for each load; and one per row of resource_use.
with recursive covered_jobs as (
    select
        job_id,
        element_id,
        finish_at
    from resource_use
    where until_job is not null
    union
    select
        network.to_job as job_id,
        covered_jobs.element_id,
        covered_jobs.finish_at
    from covered_jobs
    inner join network on covered_jobs.job_id = network.from_job
    inner join schedule on network.to_job = schedule.job_id and covered_jobs.finish_at >= schedule.finish_at
),

timed as (
    select
        job_id,
        element_id,
        load,
        ticks(coalesce(setup_start_at, start_at)) as held_at,
        ticks(start_at) as start_at,
        ticks(finish_at) as finish_at
    from schedule
),

held as (
    select
        resource_use.job_id,
        resource_use.element_id,
        timed.held_at,
        timed.start_at,
        ticks(resource_use.finish_at) as finish_at,
        resource_use.units,
        resource_use.until_job is not null as is_stay
    from resource_use
    inner join timed on resource_use.job_id = timed.job_id
),

uses as (
    select
        job_id,
        element_id,
        held_at,
        start_at,
        finish_at,
        1 as units
    from timed
    where load is null and finish_at > start_at
    union all
    select distinct on (element_id, load)
        job_id,
        element_id,
        held_at,
        start_at,
        finish_at,
        1 as units
    from timed
    where load is not null and finish_at > start_at
    union all
    select
        job_id,
        element_id,
        held_at,
        start_at,
        finish_at,
        units
    from held
    where not is_stay
)

select
    uses.element_id,
    uses.held_at,
    uses.start_at,
    uses.finish_at,
    uses.units
from uses
anti join covered_jobs on uses.job_id = covered_jobs.job_id and uses.element_id = covered_jobs.element_id
union all
select
    element_id,
    held_at,
    start_at,
    finish_at,
    units
from held
where is_stay and finish_at > held_at
