-- Elements of the paper's kind 1 or 4, which run one job, that the orders give more.
-- One row per such element, with its first row of routings.
select
    min(step_loads.row_id) as row_id,
    step_loads.element_id,
    sum(step_loads.lots) as jobs_given,
    count(*) over () as faults
from step_loads
inner join elements on step_loads.element_id = elements.element_id
where elements.kind in ('1', '4')
group by step_loads.element_id
having sum(step_loads.lots) > 1
order by row_id
