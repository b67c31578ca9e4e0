-- The nodes of the chosen parts, for the queries of sql/shop/. A part is planned whole, as one stage. One row per node.
select
    node,
    group_key,
    0 as stage
from chosen_nodes
