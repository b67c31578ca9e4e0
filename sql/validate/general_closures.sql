-- Closures of every calendar, which leave open the elements that have none.
-- One row, if there are both: the first such closure and the first such element.
with general as (
    select min(rowid) as row_id
    from closures
    where calendar_id is null and element_id is null
),

always_open as (
    select
        min(element_id) as element_id,
        count(*) as open_elements
    from elements
    where calendar_id is null
)

select
    general.row_id,
    always_open.element_id,
    always_open.open_elements,
    1 as faults
from general
cross join always_open
where general.row_id is not null and always_open.open_elements > 0
