-- The nodes in this band's cells, for the queries of sql/shop/. One row per node.
select
    node,
    cell as group_key,
    stage
from node_stages
where stage between $first_stage and $last_stage and cell <> -1
