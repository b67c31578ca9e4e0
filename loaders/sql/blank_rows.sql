-- One row per row with nothing in it.
select raw.rowid
from $staged as raw
where $blank
order by raw.rowid
