-- What has become of each lot of the previous plan. A lot `has_begun` if it was to begin before now, or was released.
-- Where an order has more work orders for an item than were to have begun, its next lots have been released early.
-- Of the lots that were to be finished by now, the last one is the most likely to be open still.
-- `wip_keys` are the open work orders that the lot may be: the one with its id, or else the new ones of its order.
-- A work order that is now marked for another order is no longer that lot.
-- One row per lot of the previous plan.
with open_lots as (
    select
        wip_lots.wip_key,
        wip_lots.lot_id,
        wip_lots.order_id,
        item_rules.item_id,
        wip_lots.work_order_id not in (
            select old_lots.wip_id from old_lots
            where old_lots.wip_id is not null
        ) as is_new,
        (wip_lots.work_order_id, wip_lots.order_id) in (select (old_wip.work_order_id, old_wip.order_id) from old_wip)
            as was_marked
    from wip_lots
    inner join item_rules on wip_lots.item_key = item_rules.item_key
),

namesakes as (
    select
        old_lots.lot_id,
        open_lots.wip_key
    from old_lots
    inner join open_lots on old_lots.lot_id = open_lots.lot_id and old_lots.item_id = open_lots.item_id
    where open_lots.order_id is null or open_lots.order_id = old_lots.order_id or open_lots.was_marked
),

newcomers as (
    select
        item_id,
        order_id,
        list(wip_key order by wip_key) as wip_keys
    from open_lots
    where is_new and wip_key not in (select namesakes.wip_key from namesakes)
    group by item_id, order_id
),

timed as (
    select
        old_lots.*,
        namesakes.wip_key,
        newcomers.wip_keys as new_keys,
        ticks(firsts.start_at) as start_at,
        ticks(lasts.finish_at) as finish_at,
        old_lots.wip_id is null and namesakes.wip_key is null as may_be_newcomer
    from old_lots
    left join old_schedule as firsts on old_lots.first_job = firsts.job_id
    left join old_schedule as lasts on old_lots.last_job = lasts.job_id
    left join namesakes on old_lots.lot_id = namesakes.lot_id
    left join newcomers
        on old_lots.item_id = newcomers.item_id and old_lots.order_id is not distinct from newcomers.order_id
),

judged as (
    select
        *,
        coalesce(may_be_newcomer and len(new_keys) >= row_number() over (
            partition by order_id, item_id, may_be_newcomer
            order by case when finish_at <= $now then finish_at end desc nulls first, start_at asc, lot_id asc
        ), false) as is_released
    from timed
)

select
    lot_id,
    item_id,
    order_id,
    ticks(due) as due_at,
    quantity,
    ticks(need_at) as need_at,
    last_job,
    route,
    coalesce(try_cast(regexp_extract(lot_id, '/lot([0-9]+)(/new)?$', 1) as integer), 1) as number,
    case when source = 'purchase' then finish_at end as arrives_at,
    not may_be_newcomer or is_released or coalesce(start_at < $now, false) as has_begun,
    case when wip_key is not null then [wip_key] when is_released then new_keys else [] end as wip_keys
from judged
