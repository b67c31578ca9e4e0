-- How the first due dates are written, which makes the plant numeric or dated.
-- One row.
with first_dues as (
    select trim($text) as due
    from $relation as raw
    where $text is not null
    limit 1000
)

select
    count(*) filter (where regexp_matches(due, '\d[^\d,]+\d+[^\d,]+\d|\pL{3}.*\d{2}|\d{8}T')
    and not regexp_full_match(due, '[-+]?\d+([.,''\pZ]\d{3})+([.,]\d+)?|[-+]?[\d.,]+[eE][-+]?\d+')) as dates,
    count(*) filter (where regexp_full_match(due, '(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])')) as compact_dates,
    count(*) filter (where regexp_matches(due, '\d')) as total
from first_dues
