-- One row per element that is not always open.
select
    element_id,
    cast(hours_key as integer) as hours_key
from keyed_elements
where hours_key > 0
order by element_key
