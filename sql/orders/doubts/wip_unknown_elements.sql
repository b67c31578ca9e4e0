-- One row per row of wip at a step of a routing whose element the plant lacks.
select
    row_id,
    work_order_id,
    element_id as value,
    count(*) over () as faults
from wip_rows
where taken_step is not null and element_id not in (select elements.element_id from elements)
order by row_id
