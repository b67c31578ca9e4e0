-- Resources that are no element.
-- One row per such row.
select
    given_demands.row_id,
    given_demands.element_id as value,
    count(*) over (partition by true) as faults
from given_demands
where
    given_demands.element_id is not null
    and not exists (
        select 1 from elements
        where elements.element_id = given_demands.element_id
    )
order by given_demands.row_id
