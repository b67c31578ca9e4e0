-- The other elements that can do each job that has not started.
-- One row per job and further element.
select
    job_id,
    element_id,
    duration,
    if($with_setups, setup_time, null) as setup_time,
    if($with_preferences, preference, null) as preference
from job_options
where rank > 1
order by row_id, element_id
