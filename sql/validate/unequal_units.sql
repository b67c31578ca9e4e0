-- Elements that disagree with the first of their equipment about its units.
-- One row per such element.
with sharing as (
    select
        rowid as row_id,
        equipment_id,
        coalesce(units, 1) as units,
        first_value(rowid) over (partition by equipment_id order by rowid) as other_row_id,
        first_value(coalesce(units, 1)) over (partition by equipment_id order by rowid) as other_units
    from elements
    where equipment_id is not null and coalesce(kind, 'machine') not in ('unlimited', '1', '4')
)

select
    row_id,
    other_row_id,
    equipment_id,
    units,
    other_units,
    count(*) over (partition by true) as faults
from sharing
where units <> other_units
order by row_id
