-- What each piece that is started takes, through any phantoms. `margin` is how far off that may be, since a long
-- decimal is a rounded one. `previous` is sql/check/materials/given/conversions.sql.
-- One row per row of bom whose component is no phantom, and path of phantoms that leads to it.
with recursive losses as (
    select
        item_id,
        step,
        lead(step, 1, 999999999999) over (partition by item_id order by step) as next_step,
        exp(sum(ln(min(yield))) over (partition by item_id order by step)) as share
    from checked_routings
    where yield < 1
    group by item_id, step
),

routes as (
    select
        item_id,
        real_id,
        list(step) as steps
    from checked_routings
    group by item_id, real_id
),

-- A route that lacks the step of a row takes the component at its first step.
uses as (
    select
        bom.* replace (  -- noqa: RF02, AM04
            coalesce(routes.item_id, bom.parent_id) as parent_id,
            case when routes.item_id is null or list_contains(routes.steps, bom.step) then bom.step end as step
        )
    from bom
    left join routes on bom.parent_id = routes.real_id
    where bom.quantity >= 0
),

roundings as (
    select
        quantity,
        if(quantity * 10000000 % 1 = 0, 0, least(1e-8, quantity * 1e-5)) as margin
    from bom
    group by quantity
),

direct as materialized (
    select
        bom.parent_id,
        bom.component_id,
        case when parents.first_step is not null then coalesce(bom.step, parents.first_step) end as step,
        bom.valid_from,
        bom.valid_to,
        least(bom.quantity, 9000000000000) as quantity,
        coalesce(previous.factor, 1) * coalesce(1 + bom.scrap, 1) / coalesce(bom.per, 1) * coalesce(losses.share, 1)
            as factor,
        roundings.margin
    from uses as bom
    inner join roundings on bom.quantity = roundings.quantity
    left join losses on bom.parent_id = losses.item_id and bom.step > losses.step and bom.step <= losses.next_step
    left join checked_items as parents on bom.parent_id = parents.item_id
    left join previous on bom.component_id = previous.item_id and translate(lower(bom.unit), ' .^', '') = previous.name
),

phantoms as (
    select item_id from checked_items
    where is_phantom
),

paths as (
    select
        parent_id,
        component_id,
        step,
        valid_from,
        valid_to,
        quantity,
        factor,
        margin * factor + if(factor = 1, 0, 3e-12 * (1 + quantity * greatest(factor, 1))) as margin,
        0 as depth
    from direct
    union all
    select
        paths.parent_id,
        direct.component_id,
        paths.step,
        greatest(paths.valid_from, direct.valid_from) as valid_from,
        least(paths.valid_to, direct.valid_to) as valid_to,
        direct.quantity,
        paths.quantity * paths.factor * direct.factor as factor,
        paths.margin * direct.quantity * direct.factor + (1 + paths.quantity * paths.factor)
        * (direct.margin * direct.factor + 6e-12 * (1 + direct.quantity * greatest(direct.factor, 1))) as margin,
        paths.depth + 1 as depth
    from paths
    inner join phantoms on paths.component_id = phantoms.item_id
    inner join direct on paths.component_id = direct.parent_id
    where paths.depth < 50
)

select
    parent_id,
    component_id,
    '/' || coalesce(rtrim(rtrim(cast(step as varchar), '0'), '.'), 'make') as suffix,
    ticks(valid_from) + $due_shift as valid_from,
    ticks(valid_to) + $due_shift as valid_to,
    case
        when factor = 1 then cast(quantity as decimal(25, 12))
        else cast(least(quantity * factor, 9e12) as decimal(25, 12))
    end as quantity,
    cast(least(2 * margin, 9) as decimal(13, 12)) as margin
from paths
where component_id not in (select phantoms.item_id from phantoms)
