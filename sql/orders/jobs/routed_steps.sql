-- The steps of the routings, each on its own element: of its first choices, the quickest per piece.
-- A lot is split only where it is larger than `load_size`, the step's largest oven.
-- `previous` is sql/orders/given/paced_routings.sql.
-- One row per item and step.
with chosen as (
    select
        item_id,
        step,
        element_id,
        setup_time,
        run_time,
        lag,
        max_lag,
        family,
        transfer_batch,
        after,
        null as largest_oven
    from previous
    where row_id not in (select shared_steps.row_id from shared_steps)
    union all
    select
        shared_steps.item_id,
        shared_steps.step,
        shared_steps.element_id,
        shared_steps.setup_time,
        shared_steps.run_time,
        max(shared_steps.lag) over of_step as lag,
        min(shared_steps.max_lag) over of_step as max_lag,
        max(shared_steps.family) over of_step as family,
        max(shared_steps.transfer_batch) over of_step as transfer_batch,
        max(shared_steps.after) over of_step as after,
        max(elements.batch_capacity) over of_step as largest_oven
    from shared_steps
    inner join elements on shared_steps.element_id = elements.element_id
    window of_step as (partition by shared_steps.item_id, shared_steps.step)
    qualify
        row_number() over (
            of_step
            order by shared_steps.preference, shared_steps.run_time, shared_steps.setup_time, shared_steps.element_id
        ) = 1
)

select
    chosen.* exclude (largest_oven),  -- noqa: RF02
    elements.batch_capacity,
    coalesce(chosen.largest_oven, elements.batch_capacity) as load_size,
    coalesce(cast(elements.efficiency as double), 1) as efficiency
from chosen
inner join elements on chosen.element_id = elements.element_id
