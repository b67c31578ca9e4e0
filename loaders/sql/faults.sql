-- The faulty cells of a column.
-- One row per cell, up to a limit for each kind of fault; `total` counts them all.
with cells as (
    select
        raw.rowid as row_index,
        $text as spelling,
        case when $plain then null when lookup.spelling is not null then lookup.fault else $if_blank end as fault
    from $staged as raw
    left join $lookup as lookup on lookup.spelling = $text
)

select
    row_index,
    left(spelling, 200) as spelling,
    fault,
    count(*) over (partition by fault) as total
from cells
where fault is not null
qualify row_number() over (partition by fault order by row_index) <= $shown
order by row_index
