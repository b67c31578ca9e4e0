-- Each row of orders against the plan. Rows that agree in order, item and due date are planned as one line.
-- A line that ships in parts has the figures of the part that ships last.
-- One row per row of orders. `given` has the user's columns as they are stored, and `orders` has them as they were
-- planned: a column of the user's own that has one of our names is empty there.
with lines as (
    select
        order_lines.order_id,
        order_lines.item_id,
        order_lines.due,
        deliveries.finish_at,
        deliveries.lateness,
        deliveries.on_time_chance,
        late_causes.cause,
        late_causes.cause_id,
        max(deliveries.lateness) over (partition by order_lines.order_id) as order_lateness
    from order_lines
    inner join deliveries on order_lines.order_id = deliveries.product_id and order_lines.job_id = deliveries.job_id
    left join late_causes on deliveries.product_id = late_causes.product_id and deliveries.job_id = late_causes.job_id
    qualify
        row_number() over (
            partition by order_lines.order_id, order_lines.item_id, order_lines.due
            order by deliveries.finish_at desc, order_lines.part desc
        ) = 1
)

select
    given.order_id,
    given.item_id,
    given.quantity,
    given.due,
    lines.order_id is not null as is_open,
    lines.finish_at,
    lines.lateness,
    lines.lateness = 0 as on_time,
    lines.order_lateness,
    lines.on_time_chance,
    lines.cause,
    lines.cause_id,
    given.* exclude (order_id, item_id, quantity, due)  -- noqa: RF02, AM04
from main.orders as given
positional join orders
left join lines
    on
        given.order_id = lines.order_id
        and given.item_id = lines.item_id
        and given.due = lines.due
        and not coalesce(orders.delivered > 0 and orders.delivered >= orders.quantity, false)
        and not coalesce(contains($closed, '|' || regexp_replace(lower(orders.status), '[ _-]', '', 'g') || '|'), false)
order by given.due, given.order_id, given.item_id
