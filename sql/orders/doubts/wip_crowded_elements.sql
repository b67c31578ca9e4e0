-- One row per row of wip that is running on a machine with no unit left, with a row that holds one.
select
    wip_steps.row_id,
    wip_steps.holder_row_id as other_row_id,
    wip_rows.work_order_id,
    wip_steps.element_id,
    count(*) over () as faults
from wip_steps
inner join wip_rows on wip_steps.row_id = wip_rows.row_id
where wip_steps.hindrance = 'no unit'
order by wip_steps.row_id
