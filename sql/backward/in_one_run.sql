-- Step 2 where no element of the stage may pause: each has one run. One row per job.
select
    element_key,
    job_key,
    duration,
    clock_due,
    due,
    place,
    work_done,
    0 as run
from previous
