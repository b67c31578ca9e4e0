-- The products on the page whose lateness differs from the previous plan's, the worst news first.
-- One row per such product.
select
    held_products.product,
    product_changes.change,
    ticks(product_changes.previous_finish_at) / 1000000 as previous_finish,
    ticks(product_changes.finish_at) / 1000000 as finish
from product_changes
inner join held_products on product_changes.product_id = held_products.product_id
where product_changes.lateness <> coalesce(product_changes.previous_lateness, 0)
order by product_changes.lateness - coalesce(product_changes.previous_lateness, 0) desc, held_products.product asc
