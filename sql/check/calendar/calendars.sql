-- Whose hours each element keeps.
-- One row per element that has jobs and is not always open.
select
    element_key,
    hours_key
from checked_owners
