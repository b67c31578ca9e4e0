-- The hours in which a job is set up, and those in which it runs. Each is named by the sum of its members' marks,
-- which is null for a run that is always open.
-- One row per row of the schedule in job_hours.
select
    row_id,
    cast(sum(mark) as bigint) as setup_key,
    cast(sum(case when in_run = 1 then mark end) as bigint) as run_key
from job_hours
group by row_id
