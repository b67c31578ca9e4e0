-- The rows of step_resources in the form that the rules read. The owner is ITEM/STEP.
-- One row per row.
select
    row_id,
    item_id || '/' || regexp_extract(cast(step as varchar), '^-?\d+(\.\d*[1-9])?') as owner,
    element_id,
    coalesce(units, 1) as units,
    coalesce(during, 'all') as during,
    coalesce(role, '') as role,
    is_stay
from step_holds
