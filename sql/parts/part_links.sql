-- The links within the chosen parts. One row per link.
select
    chosen_nodes.group_key,
    keyed_links.from_key,
    keyed_links.to_key,
    keyed_links.lag,
    keyed_links.share
from keyed_links
inner join chosen_nodes on keyed_links.from_node = chosen_nodes.node
