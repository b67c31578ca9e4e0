-- The elements that the explosion adds for a purchase, a lead time or a shipment. One row per such element.
select element_key
from keyed_elements
where is_unlimited and substr(element_id, 1, 1) = '('
