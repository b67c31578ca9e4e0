-- The other elements that can do each job.
-- One row per job and further element.
with others as (
    select
        item_steps.item_key,
        item_steps.step_key,
        item_steps.id_part,
        shared_steps.element_id,
        shared_steps.setup_time,
        shared_steps.run_time
    from shared_steps
    inner join item_rules on shared_steps.item_id = item_rules.item_id
    inner join item_steps on item_rules.item_key = item_steps.item_key and shared_steps.step = item_steps.step
    where shared_steps.element_id <> item_steps.element_id
)

select
    order_dates.id_part || others.id_part as job_id,
    others.element_id,
    others.setup_time + others.run_time * cast(lot_sizes.quantity as double) as duration,
    cast(null as double) as setup_time
from lot_sizes
inner join others on lot_sizes.item_key = others.item_key
inner join order_dates on lot_sizes.order_key = order_dates.order_key
order by lot_sizes.order_key, others.step_key, others.element_id
