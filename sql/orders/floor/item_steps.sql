-- item_steps again, with what the shop floor adds. `follows` is null for a step that follows the one before it, and a
-- lot is split only where it is larger than `load_size`, the step's largest oven.
-- The times become estimates for netting: an oven takes one load, and a share of a load for each piece.
-- One row per item and step.
with rules as (
    select
        step_key,
        max(batch_capacity) as load_size,
        max(nullif(transfer_batch, 0)) as transfer_batch,
        max(after) as after
    from step_options
    group by step_key
),

followed as (
    select
        rules.step_key,
        list(earlier.step_key) as follows
    from rules
    inner join item_steps on rules.step_key = item_steps.step_key
    cross join unnest(string_split(rules.after, ',')) as named (step)
    inner join item_steps as earlier
        on item_steps.item_key = earlier.item_key and earlier.step = try_cast(named.step as decimal(18, 6))
    group by rules.step_key
)

select
    item_steps.* replace ( -- noqa: AM04
        item_steps.setup_time + if(own.batch_capacity is null, 0, own.run_time / own.efficiency) as setup_time,
        item_steps.run_time / coalesce(own.efficiency, 1) / coalesce(own.batch_capacity, 1) as run_time
    ),
    rules.load_size,
    rules.transfer_batch,
    if(rules.after = '-', [], followed.follows) as follows
from item_steps
left join step_options as own on item_steps.step_key = own.step_key and item_steps.element_id = own.element_id
left join rules on item_steps.step_key = rules.step_key
left join followed on item_steps.step_key = followed.step_key
order by item_steps.step_key
