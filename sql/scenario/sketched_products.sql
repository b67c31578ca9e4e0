-- How each product stands in the table placed: its last finish and the most that a delivery is late, in ticks, and the
-- lateness of all its deliveries in the time unit, as the summary adds it up.
-- One row per product that is not for stock.
select
    keyed_products.product_id,
    max(placed.finish_at) as finish_at,
    greatest(max(placed.finish_at - keyed_products.due), 0) as lateness,
    sum(span(greatest(placed.finish_at - keyed_products.due, 0))) as total_lateness
from keyed_products
inner join placed on keyed_products.job_key = placed.job_key
where not keyed_products.for_stock
group by keyed_products.product_id
order by keyed_products.product_id
