-- Adds the parts of a duration up, in the plant's time unit.
-- One row per spelling.
with parts as (
    select
        *,
        try_cast(number as double) as amount,
        case
            when unit is null then $unit_seconds
            when regexp_full_match(unit, 's|secs?|seconds?|sek|sekunden?|с|сек') then 1
            when regexp_full_match(unit, 'm|mn|mins?|minute[sn]?|м|мин') then 60
            when regexp_full_match(unit, 'h|hrs?|hours?|std|stunden?|heures?|ч|час|часа|часов') then 3600
            when regexp_full_match(unit, 'd|days?|tage?|jours?|д|дн|день|дня|дней|сут') then 86400
            when regexp_full_match(unit, 'w|wks?|weeks?|wochen?|нед') then 604800
        end as seconds
    from $previous
),

totals as (
    select
        spelling,
        words,
        max(mark) as hint,
        bool_or(ambiguous) as ambiguous,
        count(amount * seconds) = count(*) and count(distinct seconds) = count(*) as readable,
        coalesce(
            max(amount) filter (where unit is null), sum(amount * seconds order by seconds) / $unit_seconds
        ) as total
    from parts
    group by spelling, words
)

select
    spelling,
    hint,
    case
        when ambiguous then 'decimal_mark'
        when regexp_full_match(words, '[-+]?(nan|inf|infinity|∞)') then 'not_finite'
        when not readable then 'unreadable'
        when starts_with(words, '-') and total <> 0 then 'negative'
        when total = 0 and $positive then 'zero'
        when total > $most then 'range'
    end as fault,
    case when fault is null then abs(total) end as parsed
from totals
