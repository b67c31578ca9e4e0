-- No row, for a plant that has no wip.
select
    element_id,
    last_family as family
from elements
where false
