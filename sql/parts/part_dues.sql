-- The due dates of the chosen parts. One row per row of products. A row with no priority slips first.
select
    chosen_nodes.group_key,
    keyed_products.job_key,
    keyed_products.due,
    keyed_products.aim,
    coalesce(keyed_products.priority, $never) as priority,
    dense_rank() over (partition by chosen_nodes.group_key order by keyed_products.product_id) as product_key
from keyed_products
inner join chosen_nodes on keyed_products.node = chosen_nodes.node
