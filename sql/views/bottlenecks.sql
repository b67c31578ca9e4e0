-- One row per element that has limited capacity and some work, the fullest first.
with loads as (
    select
        element_id,
        sum(busy) as busy,
        sum(available) as available,
        sum(changeover) as changeover,
        count(case when utilisation >= 0.95 then 1 end) as full_days
    from element_load
    where available is not null
    group by element_id
),

takers as (
    select
        element_id,
        earliness
    from schedule
    where run is not null
    union all
    select distinct on (resource_use.element_id, schedule.job_id)
        resource_use.element_id,
        schedule.earliness
    from resource_use
    inner join schedule on resource_use.job_id = schedule.job_id
),

work as (
    select
        element_id,
        count(*) as jobs,
        sum(earliness) as earliness
    from takers
    group by element_id
)

select
    row_number() over (order by loads.busy / loads.available desc, loads.element_id asc) as rank,
    loads.element_id,
    loads.busy,
    loads.available,
    cast(loads.busy / loads.available as double) as utilisation,
    loads.changeover,
    loads.full_days,
    work.jobs,
    work.earliness
from loads
inner join work on loads.element_id = work.element_id
order by rank
