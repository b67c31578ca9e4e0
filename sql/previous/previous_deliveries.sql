-- The previous plan's deliveries in ticks, under today's job ids. One row per delivery.
select
    old_deliveries.product_id,
    coalesce(renamed_jobs.new_id, old_deliveries.job_id) as job_id,
    ticks(old_deliveries.due_at) as due,
    ticks(old_deliveries.finish_at) as finish_at
from old_deliveries
left join renamed_jobs on old_deliveries.job_id = renamed_jobs.old_id
