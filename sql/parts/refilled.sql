-- The parts that have a lot which comes too late for its safety stock. One row per part.
select distinct node_parts.part
from refills
inner join node_parts on refills.node = node_parts.node
