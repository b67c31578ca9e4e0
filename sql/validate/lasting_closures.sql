-- Closures that shut an element with jobs for decades, past `now` if there is one.
-- One row per such closure and element, those of the element in question first.
select
    closures.rowid as row_id,
    closures.calendar_id,
    elements.element_id
from closures
cross join elements
where
    (
        closures.element_id = elements.element_id
        or closures.calendar_id = elements.calendar_id
        or (closures.element_id is null and closures.calendar_id is null and elements.calendar_id is not null)
    )
    and ticks(closures.to_at) - ticks(closures.from_at) > $decades  -- noqa: RF02
    and ticks(closures.to_at) - coalesce($now, ticks(closures.from_at)) > $decades  -- noqa: RF02
    and elements.element_id in (
        select jobs.element_id from jobs
        union all
        select job_resources.element_id from job_resources
    )
order by
    case when elements.element_id = $element_id then 0 else 1 end,  -- noqa: RF02
    closures.to_at desc,
    row_id asc,
    elements.rowid asc
