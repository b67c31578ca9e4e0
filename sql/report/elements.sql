-- One row per element on the page, in the order of their numbers.
select
    element_id as id,
    units,
    unlimited,
    hours_key as hours
from held_elements
order by element
