-- Items with one id.
-- One row per repeat, with the row that it repeats.
with numbered as (
    select
        rowid as row_id,
        item_id,
        min(rowid) over (partition by item_id) as other_row_id
    from items
    where item_id is not null
)

select
    row_id,
    other_row_id,
    item_id,
    count(*) over () as faults
from numbered
where row_id > other_row_id
order by row_id
