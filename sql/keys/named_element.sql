-- Who the element of a refusal is, and where the user finds it. One row.
select
    elements.element_id,
    elements.calendar_id,
    elements.rowid as row_id
from elements
inner join keyed_elements on elements.element_id = keyed_elements.element_id
where keyed_elements.element_key = $element_key
