-- The resource that a job cannot keep any longer: `taker` needs it next, or else its shift ends.
-- A resource that is held until a later job counts for that later job.
-- One row per job that has such a resource.
with places as (
    select
        elements.element_id,
        element_hours.hours_key,
        coalesce('equipment ' || elements.equipment_id, 'element ' || elements.element_id) as machine,
        case when coalesce(elements.kind, '') not in ('unlimited', '1', '4') then coalesce(elements.units, 1) end
            as units
    from elements
    left join element_hours on elements.element_id = element_hours.element_id
),

held as (
    select
        resource_use.job_id,
        coalesce(resource_use.until_job, resource_use.job_id) as freed_by,
        resource_use.element_id,
        schedule.element_id as own_id,
        resource_use.units,
        true as is_resource,
        true as takes_units,
        resource_use.start_at,
        resource_use.finish_at
    from resource_use
    inner join schedule on coalesce(resource_use.until_job, resource_use.job_id) = schedule.job_id
    union all
    select
        schedule.job_id,
        schedule.job_id as freed_by,
        schedule.element_id,
        schedule.element_id as own_id,
        1 as units,
        false as is_resource,
        row_number() over (partition by schedule.element_id, schedule.unit, schedule.start_at) = 1 as takes_units,
        coalesce(schedule.setup_start_at, schedule.start_at) as start_at,
        schedule.finish_at
    from schedule
    inner join places on schedule.element_id = places.element_id
    where schedule.run is not null and places.machine in (
        select used.machine from places as used
        where used.element_id in (select resource_use.element_id from resource_use)
    )
),

breaks as (
    select
        hours_key,
        close_at,
        lead(open_at) over (partition by hours_key order by open_at) as reopens_at
    from open_hours
),

holds as (
    select
        held.*,
        places.machine,
        places.units as capacity,
        held.is_resource and its_break.close_at is not null as ends_shift,
        greatest(held.finish_at, its_break.reopens_at, own_break.reopens_at) as free_at
    from held
    inner join places on held.element_id = places.element_id
    inner join places as own on held.own_id = own.element_id
    left join breaks as its_break on places.hours_key = its_break.hours_key and held.finish_at = its_break.close_at
    left join breaks as own_break on own.hours_key = own_break.hours_key and held.finish_at = own_break.close_at
),

levels as (
    select
        holds.machine,
        case when sides.side = 1 then holds.start_at else holds.finish_at end as time_at,
        min(holds.job_id) filter (sides.side = 1) as taker,
        sum(sum(case when holds.takes_units then sides.side * holds.units else 0 end))
            over (partition by holds.machine order by time_at)
            as in_use
    from holds
    cross join (values (1), (-1)) as sides (side)
    group by holds.machine, time_at
    qualify taker is not null
)

select distinct on (holds.freed_by)
    holds.freed_by as job_id,
    holds.element_id as resource_id,
    holds.finish_at as freed_at,
    case when levels.time_at <= holds.free_at and levels.in_use + holds.units > holds.capacity then levels.taker end
        as taker
from holds
asof left join levels on holds.machine = levels.machine and holds.finish_at <= levels.time_at
where holds.ends_shift or (levels.time_at <= holds.free_at and levels.in_use + holds.units > holds.capacity)
order by holds.freed_by, taker, resource_id, freed_at
