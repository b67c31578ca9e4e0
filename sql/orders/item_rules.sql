-- Each item's figures, and its part of a job's id. A part with a slash or a quote is quoted, so no two ids collide.
-- One row per item. Keys follow the flow of work: the deepest items first.
with on_hand as (
    select
        item_id,
        greatest(sum(case when available_at is null or quantity < 0 then quantity else 0 end), 0)
        + sum(case when available_at is not null and quantity > 0 then quantity else 0 end) as quantity
    from stock
    group by item_id
)

select
    cast(row_number() over (
        order by coalesce(bom_levels.level, 0) desc, known_items.name asc
    ) as integer) as item_key,
    known_items.name as item_id,
    coalesce(bom_levels.level, 0) as level,
    known_items.source,
    coalesce(items.lead_time, 0) as lead_time,
    nullif(items.lot_multiple, 0) as lot_multiple,
    coalesce(on_hand.quantity, 0) as stock,
    case
        when regexp_matches(known_items.name, '[/"]') then '/"' || replace(known_items.name, '"', '""') || '"'
        else '/' || known_items.name
    end as id_part
from known_items
left join bom_levels on known_items.name = bom_levels.item_id
left join items on known_items.name = items.item_id
left join on_hand on known_items.name = on_hand.item_id
