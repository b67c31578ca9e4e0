-- The takes by ids: the job that takes, and the lot that gives, with its last job.
-- One row per take, in the order of the work.
select
    item_rules.item_id,
    takes.quantity,
    takes.taker_key,
    takes.step_key,
    supplies.available_at,
    coalesce(takers.lot_id || item_steps.suffix, line_ends.job_id) as job_id,
    coalesce(takers.order_id, line_ends.order_id) as order_id,
    takers.lot_id as taker_id,
    givers.lot_id,
    takes.supply_id,
    case when supplies.expires_at is not null then moment(greatest(takes.need_at, $now)) end as expected_at,
    case when coalesce(line_ends.ships, true) then givers.lot_id || givers.last_suffix end as from_job,
    givers.lag,
    case when takes.taker_key is not null then least(givers.max_lag, fresh_uses.max_lag) end as max_lag
from takes
inner join item_rules on takes.item_key = item_rules.item_key
inner join item_steps on takes.step_key = item_steps.step_key
left join named_lots as takers on takes.taker_key = takers.lot_key
left join named_lots as givers on takes.lot_key = givers.lot_key
left join fresh_uses on takes.step_key = fresh_uses.step_key and takes.item_key = fresh_uses.item_key
left join supplies on takes.supply_id = supplies.supply_id
left join line_ends on takes.order_key = line_ends.order_key and takes.step_key = line_ends.step_key
order by takes.order_key, takes.item_key, takes.step_key, takers.rowid, takes.supply_id, givers.rowid
