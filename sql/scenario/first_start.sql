-- When the stored plan starts, in ticks. One row.
select ticks(first_start) as first_start
from old_summary
