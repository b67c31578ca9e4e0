-- The shifts in which the stored plan has each job work. One row per row of crew_use.
select
    job_id,
    element_id,
    crew_size
from crew_use
