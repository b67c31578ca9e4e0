-- wip_steps again, judged by the shop floor's rules. Running steps of one family share an oven as far as they fit.
-- Where the units of a machine or a resource run out, those that started last are taken to hold them.
-- One row per work order and step that it still has to do.
with entries as (
    select
        *,
        min(rank) over in_load as entry_rank,
        sum(size) over (in_load order by rank) > batch_capacity + 1e-9 as is_left_out
    from running_steps
    where is_next and duration > 0
    window in_load as (
        partition by machine, family, if(units > 1, started_at, null), if(batch_capacity is null, rank, null)
    )
),

on_machines as (
    select
        wip_key,
        step_key,
        rank,
        coalesce(is_left_out or dense_rank() over (partition by machine order by entry_rank) > units, false)
            as lacks_unit
    from entries
),

-- The choices of a role count as one pool.
pools as (
    select
        item_steps.step_key,
        list(step_resources.element_id order by step_resources.element_id) as pool,
        min(coalesce(step_resources.units, 1)) as units,
        sum(coalesce(elements.units, 1)) as capacity
    from step_resources
    inner join item_rules on step_resources.item_id = item_rules.item_id
    inner join item_steps on item_rules.item_key = item_steps.item_key and step_resources.step = item_steps.step
    inner join elements on step_resources.element_id = elements.element_id
    group by item_steps.step_key, step_resources.role, if(step_resources.role is null, step_resources.rowid, null)
    having not bool_or(coalesce(step_resources.during = 'setup' or elements.kind in ('unlimited', '1', '4'), false))
),

short as (
    select distinct
        on_machines.wip_key,
        on_machines.step_key
    from on_machines
    inner join pools on on_machines.step_key = pools.step_key
    where not on_machines.lacks_unit
    qualify sum(pools.units) over (partition by pools.pool order by on_machines.rank) > pools.capacity
),

judged as (
    select
        wip_steps.*,
        running_steps.duration as duration_left,
        case
            when running_steps.wip_key is null or wip_steps.hindrance = 'no now' then wip_steps.hindrance
            when not running_steps.is_next then 'earlier step'
            when on_machines.lacks_unit then 'no unit'
            when short.wip_key is not null then 'no resource'
        end as verdict
    from wip_steps
    left join running_steps on wip_steps.wip_key = running_steps.wip_key and wip_steps.step_key = running_steps.step_key
    left join on_machines on wip_steps.wip_key = on_machines.wip_key and wip_steps.step_key = on_machines.step_key
    left join short on wip_steps.wip_key = short.wip_key and wip_steps.step_key = short.step_key
)

select
    * exclude (duration_left, verdict) replace ( -- noqa: AM04
        coalesce(duration_left, duration) as duration,
        case when duration_left is null then fixed_at when verdict is null then $now end as fixed_at,
        verdict as hindrance
    )
from judged
