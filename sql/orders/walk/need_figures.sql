-- The needs for the walked items of one level, as `engine.orders.netting.model.Need`, in the order of their queue.
-- That is by date of need for an item with a lot_period, whose lots gather by that date.
-- One row per need.
select
    needs.item_key,
    needs.order_key,
    coalesce(needs.taker_key, -1) as taker_key,
    coalesce(takers.number, 0) as taker_number,
    coalesce(takers.wip_key, -1) as taker_wip_key,
    needs.step_key,
    needs.quantity,
    needs.need_at,
    greatest(needs.need_at, contests.start_at, $now) as use_at,
    coalesce(contests.keeps, false) as keeps,
    contests.urgency,
    coalesce(contests.latest_at, $never) as latest_at,
    hurried.order_key is not null as is_hurried,
    fresh_uses.item_key is not null as is_fresh,
    parts.part is not null as is_part,
    coalesce(parents.level, -1) as taker_level
from needs
inner join item_rules on needs.item_key = item_rules.item_key
left join contests
    on
        needs.order_key = contests.order_key
        and needs.item_key = contests.item_key
        and needs.step_key = contests.step_key
left join lot_sizes as takers on needs.taker_key = takers.lot_key
left join item_rules as parents on takers.item_key = parents.item_key
left join fresh_uses on needs.step_key = fresh_uses.step_key and needs.item_key = fresh_uses.item_key
left join order_items as parts on needs.order_key = parts.order_key and needs.step_key = parts.step_key
left join hurried on needs.order_key = hurried.order_key and needs.item_key = hurried.item_key
where item_rules.is_walked and item_rules.level = $level
order by needs.item_key, case when item_rules.lot_period is not null then needs.need_at end, needs.through
