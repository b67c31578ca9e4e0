-- The runs on shared equipment so far, with no rows yet. One row per run.
select
    equipment_key,
    min_idle as start_at,
    min_idle as finish_at
from keyed_elements
where false
