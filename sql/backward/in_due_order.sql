-- Step 1, Theorem 1: each element's jobs by due date, then longer first, then by id. One row per job.
-- place is k, and work_done is P(k).
select
    element_key,
    job_key,
    duration,
    clock_due,
    due,
    row_number() over so_far as place,
    cast(sum(duration) over so_far as bigint) as work_done
from previous
window so_far as (partition by element_key order by due asc, duration desc, job_key asc rows unbounded preceding)
