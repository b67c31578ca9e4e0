-- The numbers of units that the shifts give each element, where some shift gives fewer than all. Overtime gives all.
-- One row per such element and number.
with given as (
    select
        keyed_elements.element_key,
        keyed_elements.units,
        least(coalesce(shifts.units, keyed_elements.units), keyed_elements.units) as size
    from keyed_elements
    inner join shifts on keyed_elements.calendar_id = shifts.calendar_id
    where not keyed_elements.is_unlimited and shifts.units > 0 and shifts.units < keyed_elements.units
)

select
    element_key,
    size
from given
union distinct
select
    element_key,
    units as size
from given
order by element_key, size
