-- Whose hours make up each set of joint hours.
-- One row per set and member.
select
    crew_keys.setup_key as joint_key,
    job_hours.hours_key
from crew_keys
inner join job_hours on crew_keys.row_id = job_hours.row_id
union distinct
select
    crew_keys.run_key as joint_key,
    job_hours.hours_key
from crew_keys
inner join job_hours on crew_keys.row_id = job_hours.row_id
where job_hours.in_run = 1
