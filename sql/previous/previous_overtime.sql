-- The overtime of the previous plan, in ticks. One row per row of its overtime.
select
    element_id,
    ticks(from_at) as from_at,
    ticks(to_at) as to_at
from old_overtime
