-- What each machine of one unit ran last, by the steps in wip that it has worked on and has left: the step that ended
-- last, or else the family that all of them have. With no time, a step that has a row counts before one that has none,
-- and an open work order before a closed one. `previous` is sql/orders/wip/wip_times.sql.
-- One row per machine that has changeovers, and whose last family is known in this way.
with of_closed_work_orders as (
    select
        routings.element_id,
        routings.family,
        coalesce(ticks(wip.ready_at), ticks(wip.started_at)) as ended_at
    from wip
    inner join routings
        on
            wip.item_id = routings.item_id
            and coalesce(wip.step = routings.step, true)
            and coalesce(wip.element_id = routings.element_id, true)
    anti join previous on wip.rowid = previous.row_id
    where (wip.done > 0 or wip.received > 0) and coalesce(ended_at <= $now, true)
    qualify count(*) over (partition by wip.rowid) = 1
),

left_steps as (
    select
        previous.element_id,
        item_steps.family,
        coalesce(case when not previous.is_left then previous.known_end end, previous.started_at) as ended_at,
        if(previous.row_id is null, 2, 1) as doubt
    from previous
    inner join item_steps on previous.step_key = item_steps.step_key
    where previous.is_place_known and (not previous.is_left or (previous.has_output and previous.started_at is null))
    union all by name
    select
        *,
        3 as doubt
    from of_closed_work_orders
),

latest as (
    select
        keyed_elements.equipment_key,
        left_steps.family
    from left_steps
    inner join keyed_elements on left_steps.element_id = keyed_elements.element_id
    where keyed_elements.units = 1
    qualify rank() over (
        partition by keyed_elements.equipment_key order by left_steps.ended_at desc nulls last, left_steps.doubt asc
    ) = 1
)

select
    keyed_elements.element_id,
    min(latest.family) as family
from latest
inner join keyed_elements on latest.equipment_key = keyed_elements.equipment_key
semi join setups on keyed_elements.element_id = setups.element_id
group by keyed_elements.element_id
having count(latest.family) = count(*) and count(distinct latest.family) = 1
order by keyed_elements.element_id
