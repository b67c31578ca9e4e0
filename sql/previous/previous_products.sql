-- How each product stood in the previous plan, in ticks: its last finish, and the most that a delivery was late.
-- One row per product that is not for stock.
select
    product_id,
    max(ticks(finish_at)) as finish_at,
    greatest(max(ticks(finish_at) - ticks(due_at)), 0) as lateness
from old_deliveries
where
    product_id not in (
        select old_products.product_id from old_products
        where old_products.for_stock
    )
group by product_id
