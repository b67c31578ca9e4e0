-- Unlimited elements with a batch_capacity.
-- One row per such element.
select
    rowid as row_id,
    element_id,
    count(*) over (partition by true) as faults
from elements
where element_id is not null and batch_capacity is not null and kind in ('unlimited', '1', '4')
order by row_id
