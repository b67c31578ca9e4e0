-- What each lot and each order line has to wait for. `rest` is the time from its arrival to the end of what takes it.
-- One row per job and lot or receipt that it takes from.
select
    allocations.lot_id,
    givers.level,
    allocations.supply_id,
    ticks(supplies.available_at) as available_at,
    coalesce(allocations.work_order_id, allocations.job_id) as taker_id,
    allocations.work_order_id is null as is_line,
    takers.level as taker_level,
    schedule.element_id,
    case
        when allocations.work_order_id is null then ticks(schedule.finish_at) else ticks(schedule.start_at)
    end as taken_at,
    span_ticks(coalesce(network.lag, 0)) as lag,
    coalesce(ticks(work_orders.finish_at) - ticks(schedule.start_at), 0) as rest
from allocations
inner join schedule on allocations.job_id = schedule.job_id
left join supplies on allocations.supply_id = supplies.supply_id
left join lots as givers on allocations.lot_id = givers.lot_id
left join lots as takers on allocations.work_order_id = takers.lot_id
left join work_orders on allocations.work_order_id = work_orders.work_order_id
left join network on givers.last_job = network.from_job and allocations.job_id = network.to_job
where allocations.lot_id is not null or supplies.available_at is not null
