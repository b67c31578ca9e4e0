-- The elements that can do each step. On one with a batch_capacity, run_time is for a load.
-- One row per row of routings whose item is known.
select
    item_steps.step_key,
    routings.rowid as row_id,
    routings.element_id,
    routings.run_time,
    routings.transfer_batch,
    routings.after,
    elements.batch_capacity,
    coalesce(routings.setup_time, 0) as setup_time,
    coalesce(cast(elements.efficiency as double), 1) as efficiency
from routings
inner join item_rules on routings.item_id = item_rules.item_id
inner join item_steps on item_rules.item_key = item_steps.item_key and routings.step = item_steps.step
inner join elements on routings.element_id = elements.element_id
