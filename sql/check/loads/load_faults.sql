-- Each job in an oven is in a load, whose jobs are of one family, fit together, and share their unit and times.
-- One row per load with a fault, and per job that lacks a load or should have none.
with placed as (
    select
        schedule.job_id,
        schedule.element_id,
        schedule.load,
        schedule.unit,
        schedule.start_at,
        schedule.finish_at,
        jobs.family,
        checked_times.in_oven,
        checked_elements.batch_capacity,
        coalesce(schedule.setup_start_at, schedule.start_at) as held_at,
        coalesce(jobs.size, 1) as size
    from schedule
    inner join checked_times on schedule.rowid = checked_times.row_id
    inner join jobs on schedule.job_id = jobs.job_id
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    where checked_times.in_oven = 1 or schedule.load is not null
),

judged as (
    select
        element_id,
        load,
        min(job_id) as job_id,
        sum(size) as size,
        min(batch_capacity) as batch_capacity,
        case
            when
                min(unit) < max(unit)
                or min(held_at) < max(held_at)
                or min(start_at) < max(start_at)
                or min(finish_at) < max(finish_at)
                then 'split_load'
            when min(family) < max(family) or count(family) not in (0, count(*)) then 'mixed_load'
            when sum(size) > min(batch_capacity) then 'overfull_load'
        end as fault
    from placed
    where in_oven = 1 and load is not null
    group by element_id, load
    union all
    select
        element_id,
        load,
        job_id,
        size,
        batch_capacity,
        case when load is null then 'no_load' else 'needless_load' end as fault
    from placed
    where in_oven = 0 or load is null
)

select
    job_id,
    element_id,
    load,
    size,
    batch_capacity,
    fault,
    count(*) over (partition by true) as faults
from judged
where fault is not null
order by element_id, load, job_id
