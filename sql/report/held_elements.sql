-- The elements that work on the page's jobs, and the plant's first few even if idle, numbered from 0 as it lists them.
-- One row per element on the page.
select
    row_number() over (order by elements.rowid) - 1 as element,
    elements.element_id,
    coalesce(elements.units, 1) as units,
    coalesce(elements.kind in ('unlimited', '1', '4'), false) as unlimited,
    element_hours.hours_key
from elements
left join element_hours on elements.element_id = element_hours.element_id
where
    elements.rowid < $ranked  -- noqa: RF02
    or elements.element_id in (select held_jobs.element_id from held_jobs)
    or elements.element_id in (
        select resource_use.element_id from resource_use
        where resource_use.job_id in (select held_jobs.job_id from held_jobs)
    )
