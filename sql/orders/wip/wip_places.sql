-- Where each step of an open work order is done, and at what pace. An element that the routing does not have for the
-- step works at the usual pace. `run_time` is for the pieces that are left, or for one load of an oven.
-- `is_next` says that no step before it is left, and `is_passed` that a step that follows it has begun.
-- `previous` is sql/orders/wip/wip_progress.sql.
-- One row per work order and step.
with neighbours as (
    select
        earlier.wip_key,
        earlier.step_key as earlier_key,
        later.step_key as later_key,
        earlier.is_left as is_earlier_left,
        later.is_begun or not later.is_left as has_later_begun,
        later_steps.follows is not null or later.step_key = earlier.step_key + 1 as is_direct
    from previous as earlier
    inner join previous as later on earlier.wip_key = later.wip_key and earlier.step_key < later.step_key
    inner join item_steps as earlier_steps on earlier.step_key = earlier_steps.step_key
    inner join item_steps as later_steps on later.step_key = later_steps.step_key
    where coalesce(list_contains(later_steps.follows, earlier_steps.step), earlier_steps.branch = later_steps.branch)
),

waiting as (
    select distinct
        wip_key,
        later_key as step_key
    from neighbours
    where is_earlier_left
),

passed as (
    select distinct
        wip_key,
        earlier_key as step_key
    from neighbours
    where is_direct and has_later_begun
),

placed as (
    select
        previous.* exclude (element_id),
        item_rules.item_id,
        item_rules.calendar_id as lead_calendar_id,
        item_rules.source <> 'routing' as is_lead_time,
        coalesce(reported_on.element_id, item_steps.element_id) as element_id,
        coalesce(step_options.setup_time, item_steps.setup_time) as setup_time,
        coalesce(step_options.run_time, item_steps.run_time) as pace,
        if(step_options.step_key is null, item_steps.is_oven, step_options.batch_capacity is not null) as is_oven,
        reported_on.element_id is not null or previous.step_key not in (
            select choices.step_key from step_options as choices
        ) as is_place_known
    from previous
    inner join item_rules on previous.item_key = item_rules.item_key
    inner join item_steps on previous.step_key = item_steps.step_key
    left join elements as reported_on on previous.element_id = reported_on.element_id and item_rules.source = 'routing'
    left join step_options
        on previous.step_key = step_options.step_key and reported_on.element_id = step_options.element_id
)

select
    placed.* exclude (pace),  -- noqa: AM04,RF02
    placed.pace * if(placed.is_oven, 1, placed.pieces) as run_time,
    placed.setup_time + placed.pace / coalesce(keyed_elements.efficiency, 1) * if(
        placed.is_oven,
        ceil(placed.all_pieces / coalesce(elements.batch_capacity, placed.all_pieces)),
        placed.all_pieces
    ) as whole_time,
    coalesce(keyed_elements.efficiency, 1) as efficiency,
    placed.is_lead_time or keyed_elements.is_unlimited as is_unlimited,
    cast(elements.batch_capacity as double) as load_size,
    waiting.wip_key is null as is_next,
    passed.wip_key is not null as is_passed
from placed
left join elements on placed.element_id = elements.element_id
left join keyed_elements on placed.element_id = keyed_elements.element_id
left join waiting on placed.wip_key = waiting.wip_key and placed.step_key = waiting.step_key
left join passed on placed.wip_key = passed.wip_key and placed.step_key = passed.step_key
