-- Cuts a date and time into the three parts of its date, its time of day and its offset from UTC.
-- One row per spelling.
with without_weekday as (
    select
        spelling,
        tidy,
        regexp_replace(tidy, '^((mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so)\.?,? ', '') as words
    from $previous
),

-- 20270104T0730, 20270104 and 04JAN2027 get their separators. A spreadsheet's day number of this century is a date.
separated as (
    select
        spelling,
        tidy,
        try_cast(replace(regexp_extract(tidy, '^(\d{5}([.,]\d+)?)(e0)?$', 1), ',', '.') as double) as day_number,
        coalesce(day_number between $first_day_number and $last_day_number, false) as is_day_number,
        case
            when is_day_number and day_number = floor(day_number)
                then cast(date '1899-12-30' + cast(day_number as integer) as varchar)
            when is_day_number then cast(timestamp '1899-12-30' + to_seconds(round(day_number * 86400)) as varchar)
            when regexp_matches(words, '^\d{8}t\d{6}')
                then regexp_replace(words, '^(....)(..)(..)t(..)(..)', '\1-\2-\3 \4:\5:')
            when regexp_matches(words, '^\d{8}t\d{4}')
                then regexp_replace(words, '^(....)(..)(..)t(..)', '\1-\2-\3 \4:')
            when regexp_matches(words, '^\d{8}( |$)') then regexp_replace(words, '^(....)(..)', '\1-\2-')
            else regexp_replace(words, '^(\d\d?)([a-z]{3})(\d\d)', '\1 \2 \3')
        end as words
    from without_weekday
),

cut as (
    select
        spelling,
        tidy,
        is_day_number,
        regexp_extract(
            words,
            '^(\d{1,4}|\pL+)(?:st|nd|rd|th|er)?([-/., 年]+)(?:of |de )?(\d\d?|\pL+)(?:st|nd|rd|th)?[-/., 月]+(?:de )?'
            || '(\d{4}|\d\d?)(?:\.|日| ?г\.?)?'
            || '(?:(?:t|,? (?:at |- )?)(\d\d?(?:[:.h]\d\d[\d:.,]*(?: ?[ap]\.? ?m\.?| uhr)?| ?[ap]\.?m\.?))'
            || ' ?(z|utc|gmt)?(?:([-+])(\d\d?)(?::?([0-5]\d))?)?)?$',
            ['head', 'separator', 'middle', 'tail', 'clock', 'utc', 'sign', 'hours', 'minutes']
        ) as piece
    from separated
)

select
    spelling,
    tidy,
    is_day_number,
    piece.head,
    piece.separator,
    piece.middle,
    piece.tail,
    piece.clock,
    case
        when piece.sign <> ''
            then
                cast(piece.sign || '1' as integer)
                * (cast(piece.hours as integer) * 60 + coalesce(try_cast(piece.minutes as integer), 0))
        when piece.utc <> '' then 0
    end as offset_minutes
from cut
