-- Whose hours each element keeps. Marks are so large and so scattered that their sum names a set of hours.
-- One row per element that has jobs and is not always open.
select
    element_key,
    hours_key,
    cast(hash(hours_key + 1) >> 12 as bigint) as mark
from checked_owners
