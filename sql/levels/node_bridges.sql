-- Which node leads to which through free jobs alone. One row per pair.
select
    from_node,
    to_node
from bridges
order by from_node, to_node
