-- Each order is a product, due at the jobs that deliver its lines.
-- One row per order, due date and item. Of repeated lines, the longest safety_time counts.
with margins as (
    select
        order_id,
        item_id,
        due,
        max(safety_time) as safety_time
    from orders
    where safety_time is not null
    group by order_id, item_id, due
)

select
    order_lines.order_id as product_id,
    order_lines.job_id,
    order_lines.due,
    order_lines.priority,
    margins.safety_time
from order_lines
left join margins
    on
        order_lines.order_id = margins.order_id
        and order_lines.item_id = margins.item_id
        and order_lines.due = margins.due
order by order_lines.rowid
