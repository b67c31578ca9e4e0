-- The names among which to look for one that was misspelt.
-- One row per element.
select distinct element_id as name
from elements
where element_id is not null
order by name
