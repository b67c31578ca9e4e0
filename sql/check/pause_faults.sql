-- A pause takes no working time, or at least the element's min_idle. Frozen jobs are facts: any pause between two
-- of them stands, and so does any on a continuous element between its first and its last, or after work that is under
-- way. A job that is pinned to its start counts as frozen.
-- One row per pause that is not allowed.
with frozen as (
    select
        job_id,
        element_id,
        fixed_start
    from checked_jobs
    where fixed_start is not null and duration_ticks > 0
    union all
    select
        schedule.job_id,
        schedule.element_id,
        schedule.start_at as fixed_start
    from pinned_jobs
    inner join schedule on pinned_jobs.job_id = schedule.job_id
    where pinned_jobs.is_fixed and schedule.finish_at > schedule.start_at
),

frozen_stretches as (
    select
        element_id,
        min(fixed_start) as first_at,
        max(fixed_start) as last_at
    from frozen
    group by element_id
),

pauses as (
    select
        earlier.job_id as previous_job_id,
        later.job_id,
        later.element_id,
        later.unit,
        earlier.finish_at as freed_at,
        checked_elements.min_idle_ticks,
        coalesce(
            later_work.held_worked - earlier_work.finish_worked,
            ticks(checked_gaps.held_at) - ticks(checked_gaps.freed_at)
        ) as pause_ticks,
        earlier_frozen.job_id is not null and later_frozen.job_id is not null as joins_frozen,
        checked_elements.is_continuous
        and earlier.finish_at > frozen_stretches.first_at
        and later.start_at <= frozen_stretches.last_at as is_amid_frozen,
        checked_elements.min_idle_ticks is null and ticks(earlier_frozen.fixed_start) <= $now as is_restart
    from checked_gaps
    inner join checked_elements on checked_gaps.element_key = checked_elements.element_key
    inner join schedule as earlier
        on
            checked_elements.element_id = earlier.element_id
            and checked_gaps.unit = earlier.unit
            and checked_gaps.freed_at = earlier.finish_at
    inner join schedule as later
        on
            checked_elements.element_id = later.element_id
            and checked_gaps.unit = later.unit
            and checked_gaps.held_at = least(later.setup_start_at, later.start_at)
    left join checked_work as earlier_work on earlier.rowid = earlier_work.row_id
    left join checked_work as later_work on later.rowid = later_work.row_id
    left join frozen as earlier_frozen on earlier.job_id = earlier_frozen.job_id
    left join frozen as later_frozen on later.job_id = later_frozen.job_id
    left join frozen_stretches on later.element_id = frozen_stretches.element_id
    left join checked_times as earlier_times on earlier.rowid = earlier_times.row_id
    left join checked_times as later_times on later.rowid = later_times.row_id
    where
        not checked_gaps.is_overlap
        and earlier.finish_at > earlier.start_at
        and later.finish_at > later.start_at
        and coalesce(earlier_times.place_in_load, 1) = 1
        and coalesce(later_times.place_in_load, 1) = 1
)

select
    previous_job_id,
    job_id,
    element_id,
    unit,
    freed_at,
    pause_ticks,
    min_idle_ticks,
    case when min_idle_ticks is null then 'pause' else 'short_pause' end as fault,
    count(*) over (partition by true) as faults
from pauses
where
    pause_ticks > 0
    and (min_idle_ticks is null or pause_ticks < min_idle_ticks)
    and not joins_frozen
    and not coalesce(is_amid_frozen, false)
    and not coalesce(is_restart, false)
order by freed_at, job_id, previous_job_id
