-- The elements of the steps that have a choice. On an element with a batch_capacity, run_time is for a load.
-- One row per such step and element.
select
    item_steps.step_key,
    shared_steps.element_id,
    shared_steps.setup_time,
    shared_steps.run_time,
    shared_steps.preference,
    elements.batch_capacity
from shared_steps
inner join item_rules on shared_steps.item_id = item_rules.item_id
inner join item_steps on item_rules.item_key = item_steps.item_key and shared_steps.step = item_steps.step
inner join elements on shared_steps.element_id = elements.element_id
