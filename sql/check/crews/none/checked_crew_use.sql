-- No row, for a plant whose shifts give no units.
select
    job_id,
    0 as row_id,
    0 as in_run,
    0 as size_key
from schedule
where false
