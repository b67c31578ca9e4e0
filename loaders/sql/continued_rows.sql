-- The rows that continue the id above them, and the first lines that hold nothing but what those rows share.
-- One row.
with marked as (
    select
        raw.rowid as place,
        $leader is null as has_no_id,
        $has_no_line as has_no_line,
        has_no_id and count($leader) over (order by raw.rowid) > 0 as continues,
        lead(has_no_id) over (order by raw.rowid) as is_continued
    from $staged as raw
)

select
    list(place order by place) filter (where continues) as continued,
    list(place order by place) filter (where has_no_line and not has_no_id and is_continued) as heads
from marked
