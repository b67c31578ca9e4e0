-- The claims on the items of one level, as `engine.orders.netting.model.Claim`, in the order of their planned use.
-- One row per claim.
select
    claims.item_key,
    claims.order_key,
    claims.step_key,
    claims.taker_number,
    claims.taker_wip_keys,
    claims.quantity,
    claims.taken_at,
    claims.planned_lot_id,
    claims.supply_ids,
    claims.wip_keys
from claims
inner join item_rules on claims.item_key = item_rules.item_key
where item_rules.level = $level
order by claims.item_key, claims.rowid
