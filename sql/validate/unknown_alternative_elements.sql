-- Alternatives on an element that does not exist.
-- One row per such row of alternatives.
select
    alternatives.rowid as row_id,
    alternatives.element_id as value,
    count(*) over (partition by true) as faults
from alternatives
where
    alternatives.element_id is not null
    and not exists (
        select 1 from elements
        where elements.element_id = alternatives.element_id
    )
order by row_id
