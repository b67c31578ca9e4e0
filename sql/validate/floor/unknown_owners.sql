-- Resources for a job or step that does not exist.
-- One row per such row.
select
    given_demands.row_id,
    given_demands.owner as value,
    count(*) over (partition by true) as faults
from given_demands
where
    given_demands.owner is not null
    and not exists (
        select 1 from given_places
        where given_places.owner = given_demands.owner
    )
order by given_demands.row_id
