-- The items that are ordered or are part of another, one of which a stray name may have been meant as.
-- One row per item.
select item_id as name from orders
union
select component_id as name from bom
order by name
