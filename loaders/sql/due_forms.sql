-- How the first due dates are written, which makes the plant numeric or dated.
-- One row.
with first_dues as (
    select trim($text) as due
    from $relation as raw
    where $text is not null
    limit 1000
),

forms as (
    select
        regexp_matches(due, '\d[^\d,]+\d+[^\d,]+\d|[^ -@]{3}.*\d\d|\d{8}T') as has_three_parts,
        regexp_full_match(due, '[-+]?\d+([.,''’ \xa0\x{2009}\x{202f}]\d{3})+([.,]\d+)?|[-+]?[\d.,]+[eE][-+]?\d+')
            as is_number,
        regexp_full_match(due, '(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])') as is_compact,
        try_cast(replace(due, ',', '.') as double) between $first_day_number and $last_day_number as is_day_number,
        regexp_matches(due, '\d') as has_digit
    from first_dues
)

select
    count(case when has_three_parts and not is_number then 1 end) as dates,
    count(case when is_compact then 1 end) as compact_dates,
    count(case when is_day_number then 1 end) as day_numbers,
    count(case when has_digit then 1 end) as total
from forms
