-- Each item's figures, and its part of a job's id. A part with a slash or a quote is quoted, so no two ids collide.
-- An item `is_walked` if a rule makes each of its needs depend on how those before it were met.
-- One row per item. Keys follow the flow of work: the deepest items first.
with supplied as (
    select
        item_id,
        sum(quantity) as quantity,
        count(expires_at) + count(order_id) > 0 or (count(available_at) > 0 and $receipt_wait is not null) as is_choosy
    from supplies
    group by item_id
),

phantoms as (
    select items.item_id
    from items
    semi join bom on items.item_id = bom.parent_id
    where items.phantom
),

yields as (
    select distinct
        item_id,
        good_share
    from step_yields
),

figures as (
    select
        known_items.name as item_id,
        coalesce(bom_levels.level, 0) as level,
        known_items.source,
        coalesce(items.lead_time, 0) as lead_time,
        case when known_items.source <> 'routing' then lead_works.calendar_id end as calendar_id,
        coalesce(lead_works.work, items.lead_time, 0) as lead_work,
        nullif(items.lot_multiple, 0) as lot_multiple,
        nullif(items.min_lot, 0) as min_lot,
        nullif(items.max_lot, 0) as max_lot,
        nullif(coalesce(
            case when items.lot_period is not null then span_ticks(least(items.lot_period, $longest)) end,
            case when known_items.source = 'purchase' then $lot_period end
        ), 0) as lot_period,
        nullif(items.safety_stock, 0) as safety_stock,
        yields.good_share,
        items.unit,
        known_items.name in (select phantoms.item_id from phantoms) as is_phantom,
        coalesce(supplied.quantity, 0) as stock,
        supplied.is_choosy or known_items.name in (select open_wip.item_id from open_wip) as is_choosy
    from known_items
    left join bom_levels on known_items.name = bom_levels.item_id
    left join items on known_items.name = items.item_id
    left join lead_works on known_items.name = lead_works.item_id
    left join supplied on known_items.name = supplied.item_id
    left join yields on known_items.name = yields.item_id
)

select
    cast(row_number() over (order by level desc, item_id asc) as integer) as item_key,
    * exclude (is_choosy),
    coalesce(is_choosy, false) or lot_period is not null
    or coalesce(min_lot, max_lot, safety_stock, good_share) is not null as is_walked,
    case
        when regexp_matches(item_id, '[/"]') then '/"' || replace(item_id, '"', '""') || '"'
        else '/' || item_id
    end as id_part
from figures
