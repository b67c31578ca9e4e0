-- One row per row of wip that is for nothing.
select
    row_id,
    count(*) over () as faults
from open_wip
where work_order_id is null or item_id is null or coalesce(quantity, 0) = 0
order by row_id
