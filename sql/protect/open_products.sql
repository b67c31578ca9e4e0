-- How many customers' products are due after now. One row.
select count(distinct product_id) as products
from keyed_products
where not for_stock and due > $now
