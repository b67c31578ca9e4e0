-- Reads `clock` as a time of day: 6:30, 06:30:15, 6.30, 6h30, 6:30 pm, 6 pm or 24:00.
-- One row per input row; `microseconds` counts from midnight, and is null for what is no time of day.
with cut as (
    select
        *,
        regexp_extract(
            clock,
            '^(\d\d?)(?:[:.h]([0-5]\d)(?:[:.]([0-5]\d(?:[.,]\d+)?))?)? ?(?:([ap])\.? ?m?\.?|h|uhr)?$',
            ['hours', 'minutes', 'seconds', 'half']
        ) as face
    from $previous
),

counted as (
    select
        *,
        try_cast(face.hours as integer) as hours,
        case
            when face.half = '' then hours
            when hours <= 12 then hours % 12 + case when face.half = 'p' then 12 else 0 end
        end * 3600
        + coalesce(try_cast(face.minutes as integer), 0) * 60
        + coalesce(try_cast(replace(face.seconds, ',', '.') as double), 0) as seconds
    from cut
)

select
    *,
    case when seconds <= 86400 then cast(seconds * 1000000 as bigint) end as microseconds
from counted
