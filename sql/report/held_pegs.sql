-- One row per product on the page and job that serves it.
select
    held_products.product,
    pegging.job_id
from pegging
inner join held_products on pegging.product_id = held_products.product_id
