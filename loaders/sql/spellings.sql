-- The cells of a column that no plain cast can read. `tidy` is in lower case, with single spaces and plain dashes.
-- One row per spelling, but for those that stand for an empty cell.
with spellings as (
    select distinct $text as spelling
    from $staged as raw
    where not coalesce($plain, false)
),

tidied as (
    select
        spelling,
        translate(lower(spelling), '０１２３４５６７８９．，：／', '0123456789.,:/') as narrow,
        trim(regexp_replace(regexp_replace(narrow, '[\pZ\pC]+', ' ', 'g'), '[\p{Pd}\x{2212}]', '-', 'g')) as tidy
    from spellings
)

select
    spelling,
    tidy
from tidied
where tidy not in $blanks
