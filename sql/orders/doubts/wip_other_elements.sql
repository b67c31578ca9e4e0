-- One row per row of wip that goes on where the routing does not have its step.
select
    wip_rows.row_id,
    wip_rows.work_order_id,
    wip_steps.element_id,
    count(*) over () as faults
from wip_steps
inner join wip_rows on wip_steps.row_id = wip_rows.row_id
anti join routings
    on
        wip_rows.recipe_id = routings.item_id
        and wip_rows.taken_step = routings.step
        and wip_steps.element_id = routings.element_id
where wip_steps.element_id is not null and wip_rows.taken_step is not null and wip_steps.pieces > 0
order by wip_rows.row_id
