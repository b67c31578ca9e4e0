-- Elements with changeovers whose last_family is a family that neither setups nor any work has.
-- One row per such element.
with known as (
    select from_family as family from setups
    union distinct
    select to_family as family from setups
    union distinct
    select family from jobs
    union distinct
    select family from routings
)

select
    elements.rowid as row_id,
    elements.element_id,
    elements.last_family as value,
    count(*) over (partition by true) as faults
from elements
where
    elements.last_family is not null
    and elements.element_id in (select setups.element_id from setups)
    and not exists (
        select 1 from known
        where known.family = elements.last_family
    )
order by row_id
