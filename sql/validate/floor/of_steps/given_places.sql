-- Where each step may run.
-- One row per row of routings.
select
    item_id || '/' || regexp_extract(cast(step as varchar), '^-?\d+(\.\d*[1-9])?') as owner,
    element_id,
    setup_time,
    family
from routings
