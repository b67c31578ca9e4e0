-- Elements with one id.
-- One row per repeat, with the row that it repeats.
with firsts as (
    select
        element_id,
        min(rowid) as row_id
    from elements
    group by element_id
    having count(*) > 1
)

select
    elements.rowid as row_id,
    firsts.row_id as other_row_id,
    elements.element_id,
    count(*) over (partition by true) as faults
from elements
inner join firsts on elements.element_id = firsts.element_id
where elements.rowid > firsts.row_id
order by elements.rowid
