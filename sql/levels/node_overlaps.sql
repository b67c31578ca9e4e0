-- The nodes whose jobs overlap by transfer batches. One row per pair.
select distinct
    from_node,
    to_node
from keyed_links
where share > 0 and from_node is not null and to_node is not null
order by from_node, to_node
