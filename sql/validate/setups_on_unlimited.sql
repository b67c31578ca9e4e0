-- Unlimited elements with changeovers, which do not apply to them.
-- One row per such element, with its first row of setups.
select
    min(setups.rowid) as row_id,
    setups.element_id,
    count(*) over (partition by true) as faults
from setups
inner join elements on setups.element_id = elements.element_id
where elements.kind in ('unlimited', '1', '4')
group by setups.element_id
order by row_id
