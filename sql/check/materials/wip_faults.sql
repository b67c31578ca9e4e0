-- Steps that an open work order has left and the plan lacks, and work orders that the plan takes as open and wip lacks.
-- One row per such step or work order.
with planned as (
    select
        lots.wip_id,
        lots.first_job,
        work_orders.work_order_id,
        work_orders.item_id || coalesce(' (route ' || lots.route || ')', '') as item_id,
        work_orders.quantity
    from lots
    inner join work_orders on lots.lot_id = work_orders.work_order_id
    where lots.wip_id is not null
),

judged as (
    select
        coalesce(wip.work_order_id, planned.wip_id) as work_order_id,
        coalesce(coalesce(planned.work_order_id, wip.work_order_id) || wip.suffix, planned.first_job) as job_id,
        case
            when wip.work_order_id is null then 'is not in wip with that item and quantity, but the plan has its job'
            when wip.is_left and schedule.job_id is null then 'has a step left, but the plan has no job'
        end as fault
    from checked_wip as wip
    full join planned
        on wip.work_order_id = planned.wip_id and wip.item_id = planned.item_id and wip.quantity = planned.quantity
    left join schedule on planned.work_order_id || wip.suffix = schedule.job_id
)

select
    work_order_id,
    job_id,
    fault,
    count(*) over (partition by true) as faults
from judged
where fault is not null
order by work_order_id, job_id
