-- The runs that this band has planned. One row per run.
select
    keyed_elements.equipment_key,
    min(planned.start_at) as start_at,
    max(planned.finish_at) as finish_at
from planned
inner join keyed_elements on planned.element_key = keyed_elements.element_key
where planned.run > 0
group by keyed_elements.equipment_key, planned.element_key, planned.run
