-- The jobs in the columns of the input table.
-- One row per job.
select
    job_id,
    element_id,
    duration,
    release,
    fixed_start,
    family,
    cast(null as double) as remaining,
    cast(null as double) as setup_time,
    cast(null as decimal(38, 12)) as size
from lot_jobs
