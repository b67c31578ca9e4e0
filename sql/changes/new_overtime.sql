-- The overtime that is not over yet, and that the previous plan did not have. One row per such row of overtime.
select overtime.rowid as row_id
from overtime
where
    ticks(overtime.to_at) > coalesce($now, -$never)
    and not exists (
        select 1 from previous_overtime
        where
            previous_overtime.element_id = overtime.element_id
            and previous_overtime.from_at <= ticks(overtime.from_at)
            and previous_overtime.to_at >= ticks(overtime.to_at)
    )
