-- The previous schedule in ticks, under today's ids. One row per job of it, even one that is gone.
-- `due` is the date that the job's own rows of products aimed for. The $old_ values are that plan's.
with aims as (
    select
        job_id,
        min(ticks(due) - coalesce(span_ticks(safety_time * $old_unit / $unit), $old_safety_time)) as due
    from old_products
    group by job_id
)

select
    coalesce(renamed_jobs.new_id, old_schedule.job_id) as job_id,
    old_schedule.element_id,
    cast(old_schedule.unit as bigint) as unit,
    ticks(old_schedule.start_at) as start_at,
    ticks(old_schedule.finish_at) as finish_at,
    aims.due,
    old_schedule.job_id as previous_job_id
from old_schedule
left join renamed_jobs on old_schedule.job_id = renamed_jobs.old_id
left join aims on old_schedule.job_id = aims.job_id
