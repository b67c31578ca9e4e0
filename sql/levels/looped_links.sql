-- The links that could be part of a cycle: those within one loop of nodes. One row per link.
select
    earlier.loop_key as group_key,
    keyed_links.from_key,
    keyed_links.to_key
from keyed_links
inner join looped_nodes as earlier on keyed_links.from_node = earlier.node
inner join looped_nodes as later on keyed_links.to_node = later.node and earlier.loop_key = later.loop_key
