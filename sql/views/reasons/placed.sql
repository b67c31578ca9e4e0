-- The schedule, with what its elements allow. A limit holds a job if due by free_at, when the element is next open.
-- The first job of a load, by id, stands for it on its unit.
-- One row per job.
with breaks as (
    select
        hours_key,
        close_at,
        lead(ticks(open_at), 1, 9000000000000000000) over (partition by hours_key order by open_at) as reopens_at
    from open_hours
),

loads as (
    select
        element_id,
        load,
        min(job_id) as job_id
    from schedule
    where load is not null
    group by element_id, load
)

select
    schedule.job_id,
    schedule.element_id,
    schedule.unit,
    schedule.run,
    schedule.load,
    schedule.setup_start_at,
    schedule.start_at,
    schedule.due_at,
    element_hours.hours_key,
    coalesce(loads.job_id, schedule.job_id) as entry_id,
    coalesce('equipment ' || elements.equipment_id, 'element ' || elements.element_id) as machine,
    span_ticks(elements.min_idle) as min_idle,
    schedule.run > 0 and coalesce(elements.min_idle > 0, elements.kind in ('continuous', '2', '3')) as keeps_runs,
    ticks(coalesce(schedule.setup_start_at, schedule.start_at)) as held_at,
    coalesce(breaks.reopens_at, ticks(schedule.finish_at)) as free_at,
    breaks.reopens_at is not null and not elements.can_pause as fills_shift,
    case
        when pinned_jobs.is_fixed then true
        when jobs.remaining is null or $now is null then coalesce(jobs.fixed_start = schedule.start_at, false)
        else ticks(schedule.start_at) <= $now
    end as is_frozen
from schedule
left join jobs on schedule.job_id = jobs.job_id and (jobs.fixed_start is not null or jobs.remaining is not null)
left join pinned_jobs on schedule.job_id = pinned_jobs.job_id
inner join elements on schedule.element_id = elements.element_id
left join element_hours on schedule.element_id = element_hours.element_id and schedule.duration > 0
left join breaks on element_hours.hours_key = breaks.hours_key and schedule.finish_at = breaks.close_at
left join loads on schedule.element_id = loads.element_id and schedule.load = loads.load
