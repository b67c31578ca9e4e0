-- The unlimited elements for purchases, lead times and shipping that the jobs use and that the plant still lacks.
-- One row per such element.
select distinct
    jobs.element_id,
    'unlimited' as kind
from jobs
where
    jobs.element_id in ('(purchase)', '(lead time)', '(stock)')
    and jobs.element_id not in (select elements.element_id from elements)
order by jobs.element_id
