-- Rows of the table $referred that have the same $key as an earlier row.
-- One row per repeat, with the row that it repeats.
with given as (
    select
        rowid as row_id,
        $key as value
    from $referred
),

firsts as (
    select
        value,
        min(row_id) as row_id
    from given
    group by value
    having count(*) > 1
)

select
    given.row_id,
    firsts.row_id as other_row_id,
    given.value,
    count(*) over (partition by true) as faults
from given
inner join firsts on given.value = firsts.value
where given.row_id > firsts.row_id
order by given.row_id
