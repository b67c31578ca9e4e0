-- Stock that netting expected to be used in time, but whose job the schedule has after its expiry.
-- One row per such allocation.
select
    allocations.item_id,
    allocations.job_id,
    supplies.expires_at,
    count(*) over () as uses
from allocations
inner join supplies on allocations.supply_id = supplies.supply_id
inner join schedule on allocations.job_id = schedule.job_id
where schedule.start_at >= supplies.expires_at
order by supplies.expires_at, allocations.item_id, allocations.job_id
