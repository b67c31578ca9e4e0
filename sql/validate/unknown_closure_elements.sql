-- Closures of an element that does not exist.
-- One row per such row of closures.
select
    closures.rowid as row_id,
    closures.element_id as value,
    count(*) over (partition by true) as faults
from closures
where
    closures.element_id is not null
    and not exists (
        select 1 from elements
        where elements.element_id = closures.element_id
    )
order by row_id
