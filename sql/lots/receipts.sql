-- What is on its way, and when the plan needs it.
-- One row per receipt.
with uses as (
    select
        allocations.supply_id,
        sum(allocations.quantity) as used,
        min(case when allocations.work_order_id is null then schedule.finish_at else schedule.start_at end) as need_at
    from allocations
    inner join supplies on allocations.supply_id = supplies.supply_id
    inner join schedule on allocations.job_id = schedule.job_id
    where supplies.available_at is not null
    group by allocations.supply_id
)

select
    supplies.supply_id,
    supplies.item_id,
    supplies.quantity,
    supplies.available_at,
    cast(coalesce(uses.used, 0) as decimal(38, 12)) as used,
    uses.need_at,
    moment(ticks(supplies.available_at) - hold_ups.behind) as expedite_to
from supplies
left join uses on supplies.supply_id = uses.supply_id
left join hold_ups on supplies.supply_id = hold_ups.supply_id
where supplies.available_at is not null
order by supplies.available_at, supplies.supply_id
