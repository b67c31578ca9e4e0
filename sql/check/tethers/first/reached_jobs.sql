-- Where the walk along the network sets out: at each job that holds a resource until a later job.
-- One row per such job and resource.
select
    checked_holds.job_id as holder_id,
    checked_holds.job_id,
    checked_elements.machine_key,
    checked_holds.units,
    checked_holds.to_at,
    0 as distance
from checked_holds
inner join checked_elements on checked_holds.element_key = checked_elements.element_key
where checked_holds.until_at is not null
