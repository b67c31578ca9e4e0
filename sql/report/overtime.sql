-- The overtime of the elements on the page that is not over yet. One row per such row of overtime.
select
    held_elements.element,
    ticks(overtime.from_at) / 1000000 as start,
    ticks(overtime.to_at) / 1000000 as finish
from overtime
inner join held_elements on overtime.element_id = held_elements.element_id
where ticks(overtime.to_at) > coalesce($now, -$never)
order by overtime.from_at, held_elements.element
