-- The working time from a job's setup_start_at to its start is the changeover from the job before it on the unit.
-- A unit's first job follows what the machine ran last, unless it is frozen and has started by now.
-- One row per job for which it is not.
with changeovers as (
    select
        element_id,
        from_family,
        to_family,
        span_ticks(max(duration)) as needed_ticks
    from setups
    group by element_id, from_family, to_family
),

changing as (
    select machine_key from checked_elements
    where element_id in (select setups.element_id from setups)
),

places as (
    select
        checked_elements.element_id,
        checked_elements.machine_key,
        checked_elements.machine_key in (select changing.machine_key from changing) as has_setups,
        coalesce(
            elements.last_family,
            min(elements.last_family) over (partition by checked_elements.machine_key),
            last_families.family
        ) as last_family
    from checked_elements
    inner join elements on checked_elements.element_id = elements.element_id
    left join last_families on checked_elements.element_id = last_families.element_id
    where checked_elements.is_limited
),

families as (
    select
        job_id,
        family
    from jobs
    where family is not null
),

under_way as (
    select distinct job_id
    from checked_jobs
    where ticks(fixed_start) <= $now
),

neighbours as (
    select
        schedule.rowid as row_id,
        schedule.job_id,
        schedule.element_id,
        schedule.setup_start_at,
        schedule.start_at,
        families.family,
        case when under_way.job_id is null then places.last_family end as last_family,
        lag(schedule.job_id) over (
            partition by places.machine_key, schedule.unit order by schedule.start_at, schedule.rowid
        ) as previous_job_id,
        lag(families.family) over (
            partition by places.machine_key, schedule.unit order by schedule.start_at, schedule.rowid
        ) as previous_family
    from schedule
    inner join places on schedule.element_id = places.element_id
    left join families on schedule.job_id = families.job_id
    left join under_way on schedule.job_id = under_way.job_id
    left join checked_times on schedule.rowid = checked_times.row_id
    where
        schedule.finish_at > schedule.start_at
        and (places.has_setups or schedule.setup_start_at is not null)
        and coalesce(checked_times.place_in_load, 1) = 1
),

measured as (
    select
        neighbours.job_id,
        neighbours.element_id,
        neighbours.setup_start_at,
        neighbours.start_at,
        neighbours.family,
        neighbours.previous_job_id,
        coalesce(changeovers.from_family, neighbours.previous_family) as previous_family,
        coalesce(changeovers.needed_ticks, 0) as needed_ticks,
        coalesce(
            checked_work.changeover_ticks,
            ticks(neighbours.start_at) - ticks(neighbours.setup_start_at),
            0
        ) as given_ticks
    from neighbours
    left join changeovers
        on
            neighbours.element_id = changeovers.element_id
            and changeovers.from_family = case
                when neighbours.previous_job_id is null then neighbours.last_family else neighbours.previous_family
            end
            and neighbours.family = changeovers.to_family
    left join checked_work on neighbours.row_id = checked_work.row_id
)

select
    previous_job_id,
    job_id,
    element_id,
    previous_family,
    family,
    setup_start_at,
    start_at,
    needed_ticks,
    given_ticks,
    case
        when setup_start_at > start_at then 'changeover_after_start'
        when needed_ticks = 0 then 'needless_changeover'
        when previous_job_id is null then 'wrong_first_changeover'
        else 'wrong_changeover'
    end as fault,
    count(*) over (partition by true) as faults
from measured
where given_ticks <> needed_ticks or setup_start_at > start_at
order by start_at, job_id, element_id
