-- The nodes whose jobs are tethered to each other. One row per pair.
select distinct
    node as from_node,
    later_node as to_node
from keyed_tethers
where node is not null and later_node is not null
order by from_node, to_node
