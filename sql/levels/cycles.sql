-- The cycles that were found. One row per job shown, in the order of the links.
select
    group_key,
    length,
    job_key
from cycle_jobs
order by group_key, place
