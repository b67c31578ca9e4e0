-- Whose hours make up each set of joint hours.
-- One row per set and member.
select
    crew_keys.setup_key as joint_key,
    crew_hours.hours_key
from crew_keys
inner join crew_hours on crew_keys.row_id = crew_hours.row_id
union distinct
select
    crew_keys.run_key as joint_key,
    crew_hours.hours_key
from crew_keys
inner join crew_hours on crew_keys.row_id = crew_hours.row_id
where crew_hours.in_run = 1
