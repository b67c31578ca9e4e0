-- One row per spelling.
with kinds as (
    select
        spelling,
        regexp_replace(replace(tidy, ' ', ''), '^(\d)[.,]0+$', '\1') as kind
    from $previous
)

select
    spelling,
    cast(null as varchar) as hint,
    case when kind not in $kinds then 'unreadable' end as fault,
    case when kind in $kinds then kind end as parsed
from kinds
