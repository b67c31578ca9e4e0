-- Step 5: a job's start, less the lag, is when each predecessor in a later stage is needed. One row per link.
select
    staged_links.from_stage as stage,
    staged_links.cell,
    staged_links.from_key as job_key,
    greatest(planned.start_at - staged_links.lag, -$far) as due
from staged_links
inner join planned on staged_links.to_key = planned.job_key
where staged_links.to_stage = $stage and staged_links.from_stage > $stage
