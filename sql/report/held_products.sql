-- The products that the page has room for, numbered from 0: the late ones, worst first, and then by due date.
-- One row per product, with its delivery that is most late, or else its last, and with the chance of its least
-- sure delivery.
-- A product for stock is never shown as late. The list of stock shows where it falls short.
with judged as (
    select
        deliveries.*,
        coalesce(products.for_stock, false) as for_stock
    from deliveries
    left join products on deliveries.product_id = products.product_id and deliveries.job_id = products.job_id
),

standings as (
    select
        product_id,
        job_id,
        ticks(due_at) as due_at,
        ticks(finish_at) as finish_at,
        if(for_stock, 0, greatest(ticks(finish_at) - ticks(due_at), 0)) as late_by,
        priority,
        late_weight,
        for_stock,
        min(ticks(due_at) - ticks(finish_at)) over (partition by product_id) as margin,
        max(ticks(finish_at)) over (partition by product_id) as last_finish,
        min(on_time_chance) over (partition by product_id) as chance,
        count(*) over (partition by product_id) as deliveries
    from judged
    qualify row_number() over (partition by product_id order by lateness desc, due_at desc, finish_at desc) = 1
),

-- The most of its safety time that a delivery has had to give up.
shortfalls as (
    select
        products.product_id,
        max(
            ticks(deliveries.finish_at) - ticks(products.due) + coalesce(span_ticks(products.safety_time), $safety_time)
        ) as short_by
    from products
    inner join deliveries on products.product_id = deliveries.product_id and products.job_id = deliveries.job_id
    where coalesce(span_ticks(products.safety_time), $safety_time) > 0 and products.for_stock is not true
    group by products.product_id
)

select
    standings.*,
    coalesce(shortfalls.short_by, 0) as short_by,
    row_number() over (order by standings.late_by desc, standings.due_at asc, standings.product_id asc) - 1 as product
from standings
left join shortfalls on standings.product_id = shortfalls.product_id
qualify product < $products -- noqa: RF02
