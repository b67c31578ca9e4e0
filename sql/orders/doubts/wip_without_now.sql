-- One row per row of wip that is running in a plant with no now.
select
    wip_rows.row_id,
    wip_rows.work_order_id,
    count(*) over () as faults
from wip_steps
inner join wip_rows on wip_steps.row_id = wip_rows.row_id
where wip_steps.hindrance = 'no now'
order by wip_rows.row_id
