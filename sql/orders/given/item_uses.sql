-- The bill of materials by keys: how much of a component each started piece of the parent takes, in the component's
-- unit and with its scrap. `slack` is how far that may be above the true figure, because it was rounded: by a
-- spreadsheet, if it has many decimals, or here. Each route of the parent has its own rows.
-- One row per step of a parent, component that it takes, and dates between which it does.
with roundings as (
    select
        quantity,
        case
            when quantity = round(quantity, 7) then 0
            when quantity <> round(quantity, 10) then 1e-12
            else pow(10, -length(rtrim(split_part(cast(quantity as varchar), '.', 2), '0')))
        end as last_place,
        if(quantity > last_place * 1e5, last_place, 0) as slack
    from bom
    where quantity > 0
    group by quantity
),

rows_of_bom as (
    select
        bom.rowid as row_id,
        bom.parent_id,
        bom.component_id,
        bom.step,
        bom.quantity,
        bom.max_lag,
        ticks(bom.valid_from) as valid_from,
        ticks(bom.valid_to) as valid_to,
        coalesce(unit_factors.factor, 1) * (1 + coalesce(cast(bom.scrap as double), 0))
        / coalesce(cast(bom.per as double), 1) as factor,
        roundings.slack
    from bom
    inner join roundings on bom.quantity = roundings.quantity
    left join unit_factors on bom.component_id = unit_factors.item_id and bom.unit = unit_factors.unit
),

placed as (
    select
        parents.item_key as parent_key,
        item_steps.step_key,
        components.item_key,
        components.level,
        uses.valid_from,
        uses.valid_to,
        uses.row_id,
        uses.quantity,
        uses.factor * item_steps.share as factor,
        uses.slack,
        uses.max_lag
    from rows_of_bom as uses
    inner join item_rules as parents on uses.parent_id = parents.real_id and parents.source <> 'purchase'
    inner join item_rules as components on uses.component_id = components.item_id
    inner join item_steps on parents.item_key = item_steps.item_key
    left join item_steps as named on parents.item_key = named.item_key and uses.step = named.step
    where case
        when named.step is null then item_steps.is_first
        else uses.step = item_steps.step
    end
)

select
    parent_key,
    step_key,
    item_key,
    level,
    valid_from,
    valid_to,
    sum(case
        when factor = 1 then quantity
        else cast(printf('%.14g', least(quantity * factor, 1e13)) as decimal(38, 12))
    end) as quantity,
    sum(slack * factor + case when factor = 1 then 0 else 1e-12 + 1e-13 * quantity * factor end) as slack,
    min(row_id) as row_id,
    min(max_lag) as max_lag
from placed
group by parent_key, step_key, item_key, level, valid_from, valid_to
