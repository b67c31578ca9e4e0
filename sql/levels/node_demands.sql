-- Each node with the resources that its jobs hold. One row per pair; a resource with no limit names the node itself.
select distinct
    node as from_node,
    case when is_unlimited then node else 2 * element_key end as to_node,
    element_key
from keyed_demands
where node is not null
order by from_node, to_node, element_key
