-- Each product against the previous plan, by its last finish and the most that a delivery is late.
-- One row per product of either plan that is not for stock.
with for_stock as (
    select product_id from products
    where for_stock
),

products_now as (
    select
        product_id,
        max(ticks(finish_at)) as finish_at,
        greatest(max(ticks(finish_at) - ticks(due_at)), 0) as lateness
    from deliveries
    group by product_id
)

select
    coalesce(products_now.product_id, previous_products.product_id) as product_id,
    case
        when products_now.product_id is null then 'gone'
        when previous_products.product_id is null then 'new'
        when products_now.lateness = previous_products.lateness then 'same'
        when previous_products.lateness = 0 then 'newly late'
        when products_now.lateness = 0 then 'recovered'
        when products_now.lateness > previous_products.lateness then 'more late'
        else 'less late'
    end as change,
    moment(previous_products.finish_at) as previous_finish_at,
    moment(products_now.finish_at) as finish_at,
    span(previous_products.lateness) as previous_lateness,
    span(products_now.lateness) as lateness
from products_now
full join previous_products on products_now.product_id = previous_products.product_id
where
    coalesce(products_now.product_id, previous_products.product_id)
    not in (select for_stock.product_id from for_stock)
