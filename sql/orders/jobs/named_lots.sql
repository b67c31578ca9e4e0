-- The lots with their ids, and the first and last step that each has to do. An order's further lots of an item are
-- ORDER/ITEM/lot2 and so on. `lag` is how long after its last job a lot can be used, and `max_lag` how long it
-- may then wait. A lot that only stands for an option has the id of the real lot, and then the option's suffix.
-- One row per lot, in the order of the work.
with new_ids as (
    select
        lot_sizes.*,
        order_dates.order_id,
        order_dates.due,
        item_rules.real_id as item_id,
        item_rules.route,
        item_rules.rank,
        lot_options.of_lot_key,
        item_rules.source,
        item_rules.level,
        order_dates.id_part || item_rules.id_part
        || case when lot_sizes.number > 1 then '/lot' || lot_sizes.number else '' end
        || coalesce(lot_options.suffix, '') as new_id
    from lot_sizes
    inner join order_dates on lot_sizes.order_key = order_dates.order_key
    inner join item_rules on lot_sizes.item_key = item_rules.item_key
    left join lot_options on lot_sizes.lot_key = lot_options.lot_key
),

ends as (
    select
        item_key,
        any_value(suffix) filter (is_first) as first_suffix,
        any_value(suffix) filter (is_last) as last_suffix,
        max(step_key) as last_step_key,
        any_value(lag) filter (is_last) as lag,
        any_value(max_lag) filter (is_last) as max_lag
    from item_steps
    where is_first or is_last
    group by item_key
)

select
    new_ids.lot_key,
    new_ids.order_key,
    new_ids.item_key,
    new_ids.wip_key,
    -- Only a work order of another item can have a new lot's id.
    coalesce(wip_lots.lot_id, new_ids.new_id || case when namesakes.lot_id is null then '' else '/new' end) as lot_id,
    new_ids.order_id,
    new_ids.due,
    new_ids.item_id,
    new_ids.source,
    new_ids.route,
    new_ids.rank,
    new_ids.number,
    new_ids.of_lot_key,
    new_ids.level,
    new_ids.quantity,
    new_ids.good,
    new_ids.need_at,
    new_ids.is_for_stock,
    wip_lots.work_order_id as wip_id,
    coalesce(wip_lots.first_suffix, ends.first_suffix) as first_suffix,
    coalesce(wip_lots.last_suffix, ends.last_suffix) as last_suffix,
    coalesce(wip_lots.last_step_key, ends.last_step_key) as last_step_key,
    coalesce(wip_lots.lag, ends.lag) as lag,
    ends.max_lag
from new_ids
inner join ends on new_ids.item_key = ends.item_key
left join wip_lots on new_ids.wip_key = wip_lots.wip_key
left join wip_lots as namesakes on new_ids.new_id = namesakes.lot_id
order by new_ids.order_key, new_ids.item_key, new_ids.number, new_ids.wip_key
