-- Ids lose their outer spaces and invisible characters, and nothing else.
-- One row per spelling.
with trimmed as (
    select
        spelling,
        regexp_replace(spelling, '^[\pZ\p{Cc}\p{Cf}]+|[\pZ\p{Cc}\p{Cf}]+$', '', 'g') as id
    from $previous
)

select
    spelling,
    case when id in $placeholders then 'placeholder' end as hint,
    case
        when length(id) > $most then 'long'
        when regexp_full_match(id, $marks) then 'unreadable'
    end as fault,
    case when fault is null then id end as parsed
from trimmed
