-- The elements that may work overtime: those that have a calendar, and are the shop's own. An unlimited element stands
-- for a lead time or a subcontractor.
-- One row per such element.
select
    element_key,
    element_id
from keyed_elements
where calendar_id is not null and not is_unlimited
