-- The links that have a free job at one end or both. One row per link.
select
    node_parts.part as group_key,
    keyed_links.from_key,
    keyed_links.to_key,
    keyed_links.from_node,
    keyed_links.to_node
from keyed_links
inner join node_parts on keyed_links.from_node = node_parts.node
where keyed_links.from_node % 2 = 1 or keyed_links.to_node % 2 = 1
