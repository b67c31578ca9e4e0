-- The parts in which some job is not where the previous plan had it. One row per part.
select distinct node_parts.part
from keyed_previous
inner join placed on keyed_previous.job_key = placed.job_key
inner join node_parts on keyed_previous.node = node_parts.node
where
    keyed_previous.finish_at <> placed.finish_at
    or keyed_previous.element_key <> placed.element_key
    or keyed_previous.unit <> placed.unit
