-- The parts in which a customer's delivery is late. One row per such part.
select distinct node_parts.part
from keyed_products
inner join placed on keyed_products.job_key = placed.job_key
inner join node_parts on keyed_products.node = node_parts.node
where placed.finish_at > keyed_products.due and not keyed_products.for_stock
