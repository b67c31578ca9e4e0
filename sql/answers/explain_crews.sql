-- The hours of the shifts in which each job has its crew. One row per row of crew_use.
select
    cast(hash(crew_use.job_id) >> 1 as bigint) as job_key,
    crew_use.element_id,
    crew_use.crew_size,
    crew_hours.hours_key,
    crew_hours.crew_size > crew_hours.further_units as leaves_out_shifts
from crew_use
inner join crew_hours on crew_use.element_id = crew_hours.element_id and crew_use.crew_size = crew_hours.crew_size
