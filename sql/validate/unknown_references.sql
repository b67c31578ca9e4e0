-- Rows of the table $referring whose $reference is not a $key of the table $referred.
-- One row per such row.
with given as (
    select
        rowid as row_id,
        $reference as value
    from $referring
),

known as (
    select $key as name from $referred
)

select
    given.row_id,
    given.value,
    count(*) over (partition by true) as faults
from given
where
    given.value is not null
    and not exists (
        select 1 from known
        where known.name = given.value
    )
order by given.row_id
