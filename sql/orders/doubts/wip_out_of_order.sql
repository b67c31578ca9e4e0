-- One row per row of wip with more done than an earlier step of its work order, with the first such step's row.
select
    later.row_id,
    min(earlier.row_id) as other_row_id,
    later.work_order_id,
    count(*) over () as faults
from wip_rows as later
inner join wip_rows as earlier on later.wip_key = earlier.wip_key and later.step_key > earlier.step_key
where least(later.done, later.quantity) > earlier.done
group by later.row_id, later.work_order_id
order by later.row_id
