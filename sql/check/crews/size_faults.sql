-- A job works only in shifts with at least its crew_size, which the check of its working time proves. So no shift is
-- short of units if the jobs of each crew_size, with those of a smaller one, never take more than so many at once.
-- One row per job that has no crew_size, and per moment at which jobs take too many.
with sizes as (
    select distinct
        element_id,
        crew_size
    from checked_crew_use
),

changes as (
    select
        sizes.element_id,
        sizes.crew_size,
        case when sides.side = 1 then uses.from_at else uses.to_at end as time_at,
        sum(sides.side * uses.units) as change,
        max(case when sides.side = 1 then uses.job_id end) as job_id
    from checked_crew_use as uses
    inner join sizes on uses.element_id = sizes.element_id and uses.crew_size <= sizes.crew_size
    cross join (values (1), (-1)) as sides (side)
    group by sizes.element_id, sizes.crew_size, case when sides.side = 1 then uses.from_at else uses.to_at end
),

judged as (
    select
        job_id,
        element_id,
        crew_size,
        time_at,
        sum(change) over (partition by element_id, crew_size order by time_at rows unbounded preceding) as in_use
    from changes
    union all
    select
        job_id,
        element_id,
        crew_size,
        from_at as time_at,
        units as in_use
    from checked_crew_use
    where crew_size is null
)

select
    job_id,
    element_id,
    crew_size,
    in_use,
    moment(time_at) as time_at,
    case when crew_size is null then 'no_crew_size' else 'short_crew' end as fault,
    count(*) over (partition by true) as faults
from judged
where job_id is not null and coalesce(in_use > crew_size, true)
order by time_at, element_id, crew_size, job_id
