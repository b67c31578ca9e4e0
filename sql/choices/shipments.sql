-- How late each order line is in the table placed. A weight of 0 counts a little, so that such a line has choices too.
-- One row per row of order_lines.
select
    order_lines.order_id,
    ticks(order_lines.due) as due_at,
    order_lines.item_id,
    order_lines.quantity,
    order_lines.priority,
    greatest(placed.finish_at - keyed_products.due, 0) as lateness,
    greatest(placed.finish_at - keyed_products.due, 0) * greatest(cast(keyed_products.late_weight as double), 1e-9)
        as weighted_lateness
from order_lines
inner join keyed_products
    on order_lines.order_id = keyed_products.product_id and order_lines.job_id = keyed_products.job_id
inner join placed on keyed_products.job_key = placed.job_key
order by order_lines.rowid
