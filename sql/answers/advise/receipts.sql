-- The receipts that are still to come, with the jobs that take them. `other_arrival` is when a job has its others.
-- One row per item, time of arrival and job.
with receipts as (
    select
        item_id,
        ticks(available_at) as available_at,
        sum(quantity) as quantity
    from supplies
    where ticks(available_at) > $now
    group by item_id, ticks(available_at)
),

takes as (
    select distinct
        allocations.job_id,
        supplies.item_id,
        ticks(supplies.available_at) as available_at
    from allocations
    inner join supplies on allocations.supply_id = supplies.supply_id
    where supplies.available_at is not null
)

select
    receipts.item_id,
    receipts.available_at,
    receipts.quantity,
    keyed_jobs.rowid as job_key,
    coalesce(max(others.available_at), $now) as other_arrival
from receipts
inner join takes on receipts.item_id = takes.item_id and receipts.available_at = takes.available_at
inner join keyed_jobs on takes.job_id = keyed_jobs.job_id
left join takes as others
    on takes.job_id = others.job_id and (takes.item_id, takes.available_at) <> (others.item_id, others.available_at)
group by receipts.item_id, receipts.available_at, receipts.quantity, keyed_jobs.rowid
order by receipts.item_id, receipts.available_at, job_key
