-- Each item's figures, and its part of a job's id. A part with a slash or a quote is quoted, so no two ids collide.
-- An item `is_walked` if a rule makes each of its needs depend on how those before it were met.
-- A further recipe has a row too, with the level and the id_part of its real item, which `real_key` names.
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

ways as (
    select
        known_items.name as item_id,
        coalesce(recipes.item_id, known_items.name) as real_id,
        known_items.source,
        recipes.route,
        recipes.rank
    from known_items
    left join recipes on known_items.name = recipes.recipe_id
    union all
    select
        recipe_id as item_id,
        recipes.item_id as real_id,
        'purchase' as source,
        null as route,
        rank
    from recipes
    where is_bought
),

walked_anyway as (
    select item_id from open_wip
    union all
    select item_id from recipes
    union all
    select item_id from chosen_parts
    union all
    select co_product_id as item_id from given_outputs
),

figures as (
    select
        ways.item_id,
        ways.real_id,
        ways.route,
        coalesce(ways.rank, 1) as rank,
        coalesce(bom_levels.level, 0) as level,
        ways.source,
        coalesce(items.lead_time, 0) as lead_time,
        case when ways.source <> 'routing' then lead_works.calendar_id end as calendar_id,
        coalesce(lead_works.work, items.lead_time, 0) as lead_work,
        nullif(items.lot_multiple, 0) as lot_multiple,
        nullif(items.min_lot, 0) as min_lot,
        nullif(items.max_lot, 0) as max_lot,
        nullif(coalesce(
            case when items.lot_period is not null then span_ticks(least(items.lot_period, $longest)) end,
            case when ways.source = 'purchase' then $lot_period end
        ), 0) as lot_period,
        case when ways.item_id = ways.real_id then nullif(items.safety_stock, 0) end as safety_stock,
        yields.good_share,
        items.unit,
        ways.item_id in (select phantoms.item_id from phantoms) as is_phantom,
        coalesce(supplied.quantity, 0) as stock,
        supplied.is_choosy or ways.real_id in (select walked_anyway.item_id from walked_anyway) as is_choosy
    from ways
    left join bom_levels on ways.real_id = bom_levels.item_id
    left join items on ways.real_id = items.item_id
    left join lead_works on ways.real_id = lead_works.item_id
    left join supplied on ways.item_id = supplied.item_id
    left join yields on ways.item_id = yields.item_id
)

select
    cast(row_number() over (order by level desc, real_id asc, rank asc) as integer) as item_key,
    cast(item_key - (rank - 1) as integer) as real_key,
    * exclude (is_choosy),
    coalesce(is_choosy, false) or lot_period is not null
    or coalesce(min_lot, max_lot, safety_stock, good_share) is not null as is_walked,
    case
        when regexp_matches(real_id, '[/"]') then '/"' || replace(real_id, '"', '""') || '"'
        else '/' || real_id
    end as id_part
from figures
