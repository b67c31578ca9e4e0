-- The names among which to look for one that was misspelt.
-- One row per calendar.
select distinct calendar_id as name
from shifts
where calendar_id is not null
order by name
