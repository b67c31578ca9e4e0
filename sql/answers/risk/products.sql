-- Each product by its delivery that has least to spare, and whether any lacks some of its safety time.
-- One row per product that is not for stock, in order.
select
    deliveries.product_id,
    ticks(deliveries.due_at) as due_ticks,
    ticks(deliveries.finish_at) as finish_ticks,
    bool_or(due_ticks - finish_ticks < coalesce(span_ticks(products.safety_time), $safety_time))
        over (partition by deliveries.product_id) as is_short
from deliveries
inner join products on deliveries.product_id = products.product_id and deliveries.job_id = products.job_id
where products.for_stock is not true
qualify row_number() over (partition by deliveries.product_id order by due_ticks - finish_ticks asc, due_ticks desc) = 1
order by deliveries.product_id
