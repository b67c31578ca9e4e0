-- The steps of routings that are running, and could go on at now if they had their machine and resources. Parallel
-- branches run together. An oven that never stops has only the rest of its first load to go.
-- One row per such step of a work order, `rank` counting from the one that started last.
with left_to_do as (
    select
        wip_key,
        list(step_key) as steps
    from wip_steps
    group by wip_key
)

select
    wip_steps.wip_key,
    wip_steps.step_key,
    item_steps.family,
    elements.batch_capacity,
    wip_rows.started_at,
    coalesce('equipment ' || elements.equipment_id, 'element ' || elements.element_id) as machine,
    case when coalesce(elements.kind, '') not in ('unlimited', '1', '4') then coalesce(elements.units, 1) end as units,
    least(wip_steps.pieces, elements.batch_capacity) as size,
    case
        when pace.batch_capacity is null then pace.run_time * wip_steps.pieces
        when wip_rows.done > 0 or (elements.calendar_id is not null and elements.can_pause is not false)
            then pace.run_time
        else least(greatest(
            pace.run_time + (pace.setup_time - coalesce($now - wip_rows.started_at, 0) / $unit) * pace.efficiency, 0
        ), pace.run_time)
    end as duration,
    coalesce(wip_steps.hindrance, '') <> 'no now' and case
        when item_steps.follows is null then wip_steps.step_key = list_min(left_to_do.steps)
        else not list_has_any(item_steps.follows, left_to_do.steps)
    end as is_next,
    row_number() over (order by wip_rows.started_at desc, wip_steps.wip_key asc, wip_steps.step_key asc) as rank
from wip_steps
inner join left_to_do on wip_steps.wip_key = left_to_do.wip_key
inner join wip_rows on wip_steps.row_id = wip_rows.row_id
inner join item_steps on wip_steps.step_key = item_steps.step_key
inner join elements on wip_steps.element_id = elements.element_id
inner join step_options as pace
    on wip_steps.step_key = pace.step_key and pace.element_id in (wip_steps.element_id, item_steps.element_id)
where wip_steps.pieces > 0
qualify
    row_number() over (
        partition by wip_steps.wip_key, wip_steps.step_key order by pace.element_id <> wip_steps.element_id
    ) = 1
