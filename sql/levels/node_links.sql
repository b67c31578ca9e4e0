-- Which node leads directly to which. One row per pair.
select distinct
    from_node,
    to_node
from keyed_links
where from_node is not null and to_node is not null
order by from_node, to_node
