-- Types a staged source: plain cells by a cast, and the others by looking their spelling up.
-- One row per staged row, in order.
create or replace $target as
select $outputs
from $staged as raw $lookups
order by raw.rowid
