-- One row per row of wip with more pieces done than its work order has.
select
    row_id,
    work_order_id,
    done,
    quantity,
    count(*) over () as faults
from wip_rows
where done > quantity
order by row_id
