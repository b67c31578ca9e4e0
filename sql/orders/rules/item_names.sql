-- The names among which to look for one that was misspelt.
-- One row per item.
select name
from known_items
order by name
