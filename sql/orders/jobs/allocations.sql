-- Where each job gets its materials, and each order line its items.
-- One row per job, item, and the lot or supply that gives it.
select
    named_takes.job_id,
    named_takes.item_id,
    named_takes.quantity,
    named_takes.lot_id,
    named_takes.supply_id,
    named_takes.taker_id as work_order_id,
    named_takes.order_id,
    case when supplies.expires_at is not null then moment(greatest(named_takes.need_at, $now)) end as expected_at
from named_takes
left join supplies on named_takes.supply_id = supplies.supply_id
order by named_takes.rowid
