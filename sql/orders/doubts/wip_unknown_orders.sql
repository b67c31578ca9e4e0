-- One row per row of wip whose order is not among the orders.
select
    row_id,
    work_order_id,
    order_id,
    count(*) over () as faults
from wip_rows
where order_id not in (select orders.order_id from orders)
order by row_id
