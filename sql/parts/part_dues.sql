-- The due dates of the chosen parts. One row per row of products.
-- A row for stock slips first, and then a row with no priority.
-- `weight` is in millionths. It is rounded up, so that only 0 becomes 0.
select
    chosen_nodes.group_key,
    keyed_products.job_key,
    keyed_products.due,
    keyed_products.aim,
    case when keyed_products.for_stock then $never + 1 else coalesce(keyed_products.priority, $never) end as priority,
    cast(ceil(keyed_products.late_weight * 1000000) as bigint) as weight,
    dense_rank() over (partition by chosen_nodes.group_key order by keyed_products.product_id) as product_key
from keyed_products
inner join chosen_nodes on keyed_products.node = chosen_nodes.node
