-- Steps on an element that does not exist.
-- One row per such row of routings.
select
    routings.rowid as row_id,
    routings.element_id as value,
    count(*) over () as faults
from routings
where
    routings.element_id is not null
    and not exists (
        select 1 from elements
        where elements.element_id = routings.element_id
    )
order by row_id
