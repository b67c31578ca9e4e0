-- The launches in the order in which they start.
-- One row per launch.
select
    start_at,
    job_id,
    element_id
from launches
order by start_at, job_id
