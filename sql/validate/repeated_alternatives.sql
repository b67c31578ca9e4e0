-- Alternatives for the same job and element.
-- One row per repeat, with the row that it repeats.
with firsts as (
    select
        job_id,
        element_id,
        min(rowid) as row_id
    from alternatives
    group by job_id, element_id
    having count(*) > 1
)

select
    alternatives.rowid as row_id,
    firsts.row_id as other_row_id,
    alternatives.job_id,
    alternatives.element_id,
    count(*) over (partition by true) as faults
from alternatives
inner join firsts on alternatives.job_id = firsts.job_id and alternatives.element_id = firsts.element_id
where alternatives.rowid > firsts.row_id
order by alternatives.rowid
