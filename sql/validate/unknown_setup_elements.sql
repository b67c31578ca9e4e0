-- Changeovers on an element that does not exist.
-- One row per such row of setups.
select
    setups.rowid as row_id,
    setups.element_id as value,
    count(*) over (partition by true) as faults
from setups
where
    setups.element_id is not null
    and not exists (
        select 1 from elements
        where elements.element_id = setups.element_id
    )
order by row_id
