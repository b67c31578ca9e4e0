-- Whether any neighbours need a closer look.
-- One row.
select
    count(case when is_overlap then 1 end) as overlapping,
    count(case when not is_overlap then 1 end) as pausing
from checked_gaps
