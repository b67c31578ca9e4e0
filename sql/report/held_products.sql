-- The products that the page has room for, numbered from 0: the late ones, worst first, and then by due date.
-- One row per product, with its delivery that is most late, or else its last.
with products as (
    select
        product_id,
        ticks(due_at) as due_at,
        ticks(finish_at) as finish_at,
        greatest(ticks(finish_at) - ticks(due_at), 0) as late_by,
        priority,
        max(ticks(finish_at)) over (partition by product_id) as last_finish,
        count(*) over (partition by product_id) as deliveries
    from deliveries
    qualify row_number() over (partition by product_id order by lateness desc, due_at desc, finish_at desc) = 1
)

select
    *,
    row_number() over (order by late_by desc, due_at asc, product_id asc) - 1 as product
from products
qualify product < $products
