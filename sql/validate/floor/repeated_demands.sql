-- The same resource twice for one job or step, in the same role and for the same time.
-- One row per repeat, with the row that it repeats.
with firsts as (
    select
        row_id,
        owner,
        element_id,
        min(row_id) over (partition by owner, element_id, during, role) as other_row_id
    from given_demands
    where owner is not null and element_id is not null
)

select
    row_id,
    other_row_id,
    owner,
    element_id,
    count(*) over (partition by true) as faults
from firsts
where row_id > other_row_id
order by row_id
