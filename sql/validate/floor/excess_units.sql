-- Needs for more units than exist: those with no role together, or each choice of a role on top of them.
-- One row per such need, with its first row.
with demands as (
    select
        given_demands.row_id,
        given_demands.owner,
        given_demands.element_id,
        given_demands.role,
        case when elements.kind in ('unlimited', '1', '4') then $never else coalesce(elements.units, 1) end as units,
        case when given_demands.role = '' then 0 else given_demands.units end
        + sum(case when given_demands.role = '' then given_demands.units else 0 end) over on_equipment as needed,
        min(case when given_demands.role = '' then given_demands.row_id end) over on_equipment as first_row_id
    from given_demands
    inner join elements on given_demands.element_id = elements.element_id
    where given_demands.owner is not null
    window on_equipment as (
        partition by
            given_demands.owner,
            elements.equipment_id,
            case when elements.equipment_id is null then elements.element_id end
    )
),

roles as (
    select min(row_id) as row_id
    from demands
    where role <> ''
    group by owner, role
    having min(needed - units) > 0
)

select
    row_id,
    owner,
    element_id,
    needed,
    units,
    count(*) over (partition by true) as faults
from demands
where needed > units and (row_id = first_row_id or row_id in (select roles.row_id from roles))
order by row_id
