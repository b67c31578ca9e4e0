-- One row per row of the load chart, from the top.
select
    held_ranks.element_id as id,
    held_elements.element,
    held_ranks.utilisation,
    held_ranks.total
from held_ranks
left join held_elements on held_ranks.element_id = held_elements.element_id
order by held_ranks.rank
