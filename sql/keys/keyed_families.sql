-- The families that have changeovers, numbered from 0. One row per family.
with named as (
    select from_family as family from setups
    union distinct
    select to_family as family from setups
)

select
    family,
    row_number() over (order by family) - 1 as family_key
from named
