-- Where the previous plan had each need get its quantity, as `engine.orders.netting.model.Claim`.
-- One row per allocation of an item that has supplies today, or a safety stock.
with takers as (
    select
        old_allocations.*,
        coalesce(lot_fates.item_id, old_order_lines.item_id) as parent_id,
        case when old_allocations.order_id is not null then coalesce(lot_fates.due_at, ticks(old_order_lines.due)) end
            as due_at,
        substr(old_allocations.job_id, length(old_allocations.work_order_id) + 1) as suffix,
        lot_fates.route,
        old_order_lines.part,
        ticks(if(old_allocations.work_order_id is null, old_schedule.finish_at, old_schedule.start_at)) as taken_at,
        coalesce(lot_fates.number, 0) as taker_number,
        coalesce(lot_fates.wip_keys, []) as taker_wip_keys
    from old_allocations
    inner join old_schedule on old_allocations.job_id = old_schedule.job_id
    left join lot_fates on old_allocations.work_order_id = lot_fates.lot_id
    left join old_order_lines
        on old_allocations.work_order_id is null and old_allocations.job_id = old_order_lines.job_id
    where
        old_allocations.item_id in (select supplies.item_id from supplies)
        or old_allocations.item_id in (select open_wip.item_id from open_wip)
        or old_allocations.item_id in (
            select item_rules.item_id from item_rules
            where item_rules.safety_stock > 0
        )
),

-- A supply is the same as before if it arrives and expires at the same times, and is for the same order.
same_supplies as (
    select
        old_supplies.supply_id,
        list(supplies.supply_id order by supplies.quantity <> old_supplies.quantity, supplies.supply_id) as supply_ids
    from old_supplies
    inner join supplies
        on
            old_supplies.item_id = supplies.item_id
            and old_supplies.available_at is not distinct from supplies.available_at
            and old_supplies.expires_at is not distinct from supplies.expires_at
            and old_supplies.order_id is not distinct from supplies.order_id
    group by old_supplies.supply_id
),

-- A purchase that has been placed is the receipt that comes when the purchase was to.
placed_purchases as (
    select
        lot_fates.lot_id,
        list(supplies.supply_id order by supplies.supply_id) as supply_ids
    from lot_fates
    inner join supplies on lot_fates.item_id = supplies.item_id and lot_fates.arrives_at = ticks(supplies.available_at)
    where lot_fates.has_begun
    group by lot_fates.lot_id
)

select
    components.item_key,
    coalesce(order_dates.order_key, -1) as order_key,
    item_steps.step_key,
    takers.taker_number,
    takers.taker_wip_keys,
    takers.quantity,
    takers.taken_at,
    if(givers.has_begun, '', coalesce(givers.lot_id, '')) as planned_lot_id,
    coalesce(same_supplies.supply_ids, placed_purchases.supply_ids, []) as supply_ids,
    coalesce(givers.wip_keys, []) as wip_keys
from takers
left join order_dates
    on
        takers.order_id is not distinct from order_dates.order_id
        and coalesce(takers.due_at, 0) = if(order_dates.order_id is null, 0, order_dates.due_at)
inner join item_rules as parents
    on takers.parent_id = parents.real_id and coalesce(takers.route = parents.route, parents.rank = 1)
inner join item_rules as components on takers.item_id = components.item_id
inner join item_steps
    on
        parents.item_key = item_steps.item_key
        and coalesce(takers.suffix = item_steps.suffix, coalesce(takers.part, 1) = item_steps.part)
left join lot_fates as givers on takers.lot_id = givers.lot_id
left join same_supplies on takers.supply_id = same_supplies.supply_id
left join placed_purchases on takers.lot_id = placed_purchases.lot_id
where coalesce(givers.item_id = takers.item_id, true)  -- A co-product is given out anew.
order by takers.taken_at, takers.job_id, takers.supply_id, takers.lot_id
