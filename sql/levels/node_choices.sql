-- The nodes that are alternatives for one job. One row per pair; a choice that takes no capacity names its own node.
select distinct
    node as from_node,
    case when is_free then node else 2 * element_key end as to_node
from keyed_options
where node is not null
order by from_node, to_node
