-- Overtime that is not over yet, and that meets a closure of its element. A closure with no end lasts a day.
-- One row per such row of overtime, with the first such closure.
select
    overtime.rowid as row_id,
    overtime.element_id,
    min(closures.rowid) as other_row_id,
    count(*) over (partition by true) as faults
from overtime
inner join elements on overtime.element_id = elements.element_id
cross join closures
where
    elements.calendar_id is not null
    and ticks(overtime.to_at) > coalesce($now, -$never)
    and closures.from_at < overtime.to_at
    and coalesce(ticks(closures.to_at), ticks(closures.from_at) + 86400000000) > ticks(overtime.from_at)
    and (
        elements.element_id = closures.element_id
        or elements.calendar_id = closures.calendar_id
        or (closures.calendar_id is null and closures.element_id is null)
    )
group by overtime.rowid, overtime.element_id
order by row_id
