-- Each pin is kept, unless pinned_jobs gives a problem for it. That table says which job a pin stands for.
-- One row per pin with a fault.
with judged as (
    select
        coalesce(pinned_jobs.job_id, pins.job_id) as job_id,
        pins.element_id as pinned_element_id,
        pins.start_at as pinned_start_at,
        schedule.element_id,
        schedule.start_at,
        case
            when pinned_jobs.pin_number is null then 'unplanned_pin'
            when pinned_jobs.problem is not null then null
            when pins.element_id <> schedule.element_id then 'pinned_elsewhere'
            when pins.start_at <> schedule.start_at then 'pinned_moved'
        end as fault
    from pins
    left join pinned_jobs on pins.rowid + 1 = pinned_jobs.pin_number and pins.job_id = pinned_jobs.pinned_as
    left join schedule on pinned_jobs.job_id = schedule.job_id
)

select
    job_id,
    pinned_element_id,
    pinned_start_at,
    element_id,
    start_at,
    fault,
    count(*) over (partition by true) as faults
from judged
where fault is not null
order by job_id
