-- The families that have changeovers or may share an oven, numbered from 0. One row per family.
with named as (
    select from_family as family from setups
    union distinct
    select to_family as family from setups
    union distinct
    select family from jobs
    where
        family is not null and exists (
            select 1 from keyed_elements
            where keyed_elements.batch_capacity > 0
        )
)

select
    family,
    row_number() over (order by family) - 1 as family_key
from named
