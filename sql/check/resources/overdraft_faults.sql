-- What jobs hold of one equipment, and the jobs and loads that run on it, never come to more than its units.
-- A job that works during the stay of an earlier job of its route uses the units of that stay. So does the job that
-- stays in its own machine. If a job has several uses of the equipment, the longest gets the units of the stay first.
-- One row per moment at which a job takes more than is left, with another that has some then; `$listed` at most.
with held as (
    select
        checked_elements.machine_key,
        checked_holds.job_id,
        checked_holds.from_at,
        checked_holds.to_at,
        sum(checked_holds.units) as units,
        least(checked_holds.to_at, checked_holds.finish_at) as works_until
    from checked_holds
    inner join checked_elements on checked_holds.element_key = checked_elements.element_key
    where checked_elements.is_limited and checked_holds.from_at < checked_holds.to_at
    group by
        checked_elements.machine_key, checked_holds.job_id, checked_holds.from_at, checked_holds.to_at,
        checked_holds.finish_at
),

uses as (
    select
        machine_key,
        job_id,
        from_at,
        to_at,
        units,
        works_until,
        1 as least_distance
    from held
    union all
    select
        checked_elements.machine_key,
        schedule.job_id,
        ticks(least(schedule.setup_start_at, schedule.start_at)) as from_at,
        ticks(schedule.finish_at) as to_at,
        1 as units,
        ticks(schedule.finish_at) as works_until,
        0 as least_distance
    from schedule
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    inner join checked_times on schedule.rowid = checked_times.row_id
    where
        checked_elements.machine_key in (select held.machine_key from held)
        and schedule.finish_at > schedule.start_at
        and checked_times.place_in_load = 1
),

covered as (
    select
        uses.machine_key,
        uses.job_id,
        uses.from_at,
        uses.works_until,
        uses.units,
        max(reached_jobs.units) + uses.units - sum(uses.units) over (
            partition by uses.machine_key, uses.job_id
            order by uses.works_until desc, uses.units asc rows unbounded preceding
        ) as left_in_stay
    from uses
    inner join reached_jobs on uses.job_id = reached_jobs.job_id and uses.machine_key = reached_jobs.machine_key
    where reached_jobs.distance >= uses.least_distance
    group by uses.machine_key, uses.job_id, uses.from_at, uses.works_until, uses.units
),

taken as (
    select
        machine_key,
        job_id,
        from_at,
        to_at,
        units,
        null as covered_id
    from uses
    union all
    select
        machine_key,
        null as job_id,
        from_at,
        works_until as to_at,
        -least(units, left_in_stay) as units,
        job_id as covered_id
    from covered
    where left_in_stay > 0
),

changes as (
    select
        taken.machine_key,
        case when sides.side = 1 then taken.from_at else taken.to_at end as time_at,
        sum(sides.side * taken.units) as change,
        coalesce(
            max(case when sides.side = 1 then taken.job_id end),
            max(case when sides.side = -1 and taken.units < 0 then taken.covered_id end)
        ) as job_id
    from taken
    cross join (values (1), (-1)) as sides (side)
    group by taken.machine_key, case when sides.side = 1 then taken.from_at else taken.to_at end
),

levels as (
    select
        machine_key,
        time_at,
        job_id,
        sum(change) over (partition by machine_key order by time_at rows unbounded preceding) as in_use
    from changes
),

overdrawn as (
    select
        levels.machine_key,
        levels.time_at,
        levels.job_id,
        levels.in_use,
        checked_elements.element_id,
        checked_elements.units,
        count(*) over (partition by true) as faults,
        row_number() over (order by levels.time_at, levels.machine_key) as position
    from levels
    inner join checked_elements on levels.machine_key = checked_elements.element_key
    where levels.job_id is not null and levels.in_use > checked_elements.units
)

select
    overdrawn.job_id,
    overdrawn.element_id,
    overdrawn.in_use,
    overdrawn.units,
    overdrawn.faults,
    'overdrawn' as fault,
    coalesce(min(nullif(taken.job_id, overdrawn.job_id)), overdrawn.job_id) as previous_job_id,
    moment(overdrawn.time_at) as time_at
from overdrawn
inner join taken
    on
        overdrawn.machine_key = taken.machine_key
        and overdrawn.time_at >= taken.from_at
        and overdrawn.time_at < taken.to_at
where overdrawn.position <= $listed -- noqa: RF02
group by
    overdrawn.position, overdrawn.job_id, overdrawn.element_id, overdrawn.in_use, overdrawn.units, overdrawn.faults,
    overdrawn.time_at
order by overdrawn.position
