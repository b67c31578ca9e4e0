-- Types a source in one pass, and gives up at the first row that is not plainly written.
-- One row per source row, in order.
create or replace $target as
select $outputs
from $relation as raw
where case when $plain then true else error('not plainly written') end
