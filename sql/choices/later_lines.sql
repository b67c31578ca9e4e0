-- The late order lines that are new, or that are finished later than in the previous plan.
-- One row per such line.
with before as (
    select
        old_order_lines.order_id,
        old_order_lines.item_id,
        old_order_lines.due,
        max(ticks(old_schedule.finish_at)) as finish_at
    from old_order_lines
    inner join old_schedule on old_order_lines.job_id = old_schedule.job_id
    group by old_order_lines.order_id, old_order_lines.item_id, old_order_lines.due
)

select distinct
    order_lines.order_id,
    ticks(order_lines.due) as due_at,
    order_lines.item_id
from order_lines
inner join keyed_jobs on order_lines.job_id = keyed_jobs.job_id
inner join placed on keyed_jobs.rowid = placed.job_key
left join before
    on order_lines.order_id = before.order_id and order_lines.item_id = before.item_id and order_lines.due = before.due
where placed.finish_at > greatest(ticks(order_lines.due), before.finish_at)
