-- The claims on the items of one level, as `engine.orders.netting.model.Claim`, in the order of their planned use.
-- A lot that was under way is the work order of its id, or else one for its order. An item whose supplies are
-- being given out anew has none.
-- One row per claim.
with open_lots as (
    select
        claims.item_key,
        claims.lot_id,
        list(distinct wip_lots.wip_key order by wip_lots.wip_key) filter (wip_lots.lot_id = claims.lot_id) as namesakes,
        list(distinct wip_lots.wip_key order by wip_lots.wip_key) as wip_keys
    from claims
    inner join wip_lots
        on
            claims.item_key = wip_lots.item_key
            and coalesce(wip_lots.order_id = claims.order_id, wip_lots.lot_id = claims.lot_id)
    group by claims.item_key, claims.lot_id
)

select
    claims.item_key,
    claims.order_key,
    claims.step_key,
    claims.claimed,
    claims.planned,
    coalesce(open_lots.namesakes, open_lots.wip_keys, []) as wip_keys
from claims
inner join item_rules on claims.item_key = item_rules.item_key
left join open_lots on claims.item_key = open_lots.item_key and claims.lot_id = open_lots.lot_id
where
    item_rules.level = $level
    and claims.item_key not in (
        select contests.item_key from contests
        where contests.urgency is not null
    )
order by claims.item_key, claims.taken_at, claims.order_key, claims.step_key, claims.lot_id
