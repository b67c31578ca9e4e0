-- What the running steps claim, as `engine.shop.running.RunningClaim`. The steps that started last are served first,
-- and then those that are ready first.
-- On an oven of several units, only steps that started together are in one load.
-- One row per such step and resource that it may hold; with none, one row whose resource_key is -1.
with running as (
    select
        wip_steps.row_id,
        wip_steps.setup_time,
        wip_places.item_id,
        item_steps.step,
        keyed_elements.equipment_key,
        if(keyed_elements.is_unlimited, $never, keyed_elements.units) as units,
        keyed_elements.batch_capacity,
        cast(least(ceil(wip_steps.pieces * 1000000 - 0.001), keyed_elements.batch_capacity) as bigint) as size,
        row_number() over (
            order by
                wip_places.started_at desc nulls last,
                wip_places.ready_at asc nulls last,
                wip_steps.wip_key asc,
                wip_steps.step_key asc
        ) as turn,
        dense_rank() over (
            order by
                keyed_elements.element_key, item_steps.family, if(keyed_elements.units > 1, wip_places.started_at, null)
        ) as load_kind
    from wip_steps
    inner join wip_places on wip_steps.row_id = wip_places.row_id
    inner join item_steps on wip_steps.step_key = item_steps.step_key
    inner join keyed_elements on wip_steps.element_id = keyed_elements.element_id
    where wip_steps.fixed_at is not null and wip_steps.duration > 0
)

select
    running.turn,
    running.row_id,
    dense_rank() over (
        partition by running.row_id
        order by step_holds.role, if(step_holds.role is null, step_holds.row_id, null)
    ) as role_key,
    coalesce(resources.equipment_key, -1) as resource_key,
    if(step_holds.during = 'setup' and running.setup_time = 0, 0, coalesce(step_holds.units, 1))
        as resource_units,
    if(resources.is_unlimited, $never, coalesce(resources.units, 0)) as resource_capacity,
    running.equipment_key,
    running.units,
    running.load_kind,
    running.size,
    running.batch_capacity
from running
left join step_holds
    on running.item_id = step_holds.item_id and running.step = step_holds.step and not step_holds.is_own
left join keyed_elements as resources on step_holds.element_id = resources.element_id
