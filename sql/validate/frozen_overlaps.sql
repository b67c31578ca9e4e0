-- Frozen jobs that start before an earlier one on their machine can have ended, whatever the calendar.
-- One row per such job, where it overlaps the one just before it. The solver finds the clashes that need more thought.
with frozen as (
    select
        jobs.rowid as row_id,
        jobs.job_id,
        jobs.element_id,
        elements.equipment_id,
        case when elements.equipment_id is null then jobs.element_id end as lone_id,
        ticks(jobs.fixed_start) as start_at,
        ticks(jobs.fixed_start) + span_ticks(least(jobs.duration, $longest)) as finish_at
    from jobs
    inner join elements on jobs.element_id = elements.element_id
    where
        jobs.fixed_start is not null
        and jobs.duration is not null
        and jobs.remaining is null
        and coalesce(elements.units, 1) = 1
        and elements.batch_capacity is null
        and coalesce(elements.efficiency, 1) <= 1
        and coalesce(elements.kind, '') not in ('unlimited', '1', '4')
),

in_order as (
    select
        row_id,
        job_id,
        element_id,
        start_at,
        lag(row_id) over on_machine as other_row_id,
        lag(job_id) over on_machine as other_job_id,
        lag(finish_at) over on_machine as free_at
    from frozen
    where finish_at > start_at
    window on_machine as (partition by equipment_id, lone_id order by start_at, row_id)
)

select
    row_id,
    job_id,
    element_id,
    other_row_id,
    other_job_id,
    count(*) over (partition by true) as faults
from in_order
where start_at < free_at and job_id <> other_job_id
order by row_id
