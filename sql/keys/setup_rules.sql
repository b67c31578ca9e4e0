-- The changeovers that take time. One row per element and pair of families.
select distinct
    keyed_elements.element_key,
    earlier.family_key as from_family,
    later.family_key as to_family,
    span_ticks(least(setups.duration, $longest)) as duration
from setups
inner join keyed_elements on setups.element_id = keyed_elements.element_id
inner join keyed_families as earlier on setups.from_family = earlier.family
inner join keyed_families as later on setups.to_family = later.family
where not keyed_elements.is_unlimited and span_ticks(least(setups.duration, $longest)) > 0
order by keyed_elements.element_key, from_family, to_family
