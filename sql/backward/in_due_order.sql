-- Step 1, Theorem 1: each element's jobs by due date, then longer first, then by id. One row per job.
-- work_done is P(k). It rises with every job, so later steps sort by it.
select
    element_key,
    job_key,
    duration,
    clock_due,
    due,
    cast(sum(duration) over (
        partition by element_key
        order by due asc, duration desc, job_key asc
        rows unbounded preceding
    ) as bigint) as work_done
from previous
