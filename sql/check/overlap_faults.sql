-- A unit holds one job or load at a time, changeover included. Only equipment that several elements share, and elements
-- whose neighbours overlap, can break this.
-- One row per job that begins while its unit is held, with the job that holds it longest.
with suspects as (
    select machine_key from checked_elements
    where element_key <> machine_key or element_key in (
        select checked_gaps.element_key from checked_gaps
        where checked_gaps.is_overlap
    )
),

held as (
    select
        schedule.rowid as row_id,
        schedule.job_id,
        schedule.element_id,
        schedule.unit,
        schedule.finish_at,
        checked_elements.machine_key,
        least(schedule.setup_start_at, schedule.start_at) as held_at
    from schedule
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    left join checked_times on schedule.rowid = checked_times.row_id
    where
        checked_elements.is_limited
        and coalesce(checked_times.place_in_load, 1) = 1
        and schedule.finish_at > schedule.start_at
        and checked_elements.machine_key in (select suspects.machine_key from suspects)
),

followed as (
    select
        row_id,
        job_id,
        element_id,
        machine_key,
        unit,
        held_at,
        finish_at,
        max(finish_at) over (
            partition by machine_key, unit
            order by held_at, job_id, row_id
            rows between unbounded preceding and 1 preceding
        ) as freed_at
    from held
),

holders as (
    select
        machine_key,
        unit,
        finish_at,
        job_id,
        element_id
    from followed
    where freed_at is null or finish_at > freed_at
)

select
    holders.job_id as previous_job_id,
    followed.job_id,
    holders.element_id as previous_element_id,
    followed.element_id,
    followed.unit,
    followed.held_at,
    followed.freed_at,
    case when holders.element_id = followed.element_id then 'overlap' else 'shared_overlap' end as fault,
    count(*) over (partition by true) as faults
from followed
inner join holders
    on
        followed.machine_key = holders.machine_key
        and followed.unit = holders.unit
        and followed.freed_at = holders.finish_at
where followed.held_at < followed.freed_at
order by followed.held_at, followed.job_id, followed.row_id
