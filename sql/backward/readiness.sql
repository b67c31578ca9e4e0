-- Step 5: a job's start, less the lag, is when each predecessor in a later band is needed. One row per link.
select
    staged_links.from_stage as stage,
    staged_links.cell,
    staged_links.from_key as job_key,
    greatest(planned.start_at - staged_links.lag, -$far) as due
from staged_links
inner join planned on staged_links.to_key = planned.job_key
where staged_links.to_stage between $first_stage and $last_stage and staged_links.from_stage > $last_stage
