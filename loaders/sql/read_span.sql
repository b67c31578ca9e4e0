-- Adds the parts of a duration up, in the plant's time unit.
-- One row per spelling.
with parts as (
    select
        *,
        try_cast(number as double) as amount,
        case
            when unit is null then $bare_seconds
            when unit = 'm' and $in_days then null  -- Among days, it may be months.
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
        case
            when $is_rate then $bare_seconds / max(amount) filter (where unit is null) / $unit_seconds
            when count(unit) = 0 and $bare_seconds = $unit_seconds then max(amount) / $pieces
            else sum(amount * seconds order by seconds) / $unit_seconds / $pieces
        end as total
    from parts
    group by spelling, words
)

select
    spelling,
    hint,
    case
        when ambiguous then 'decimal_mark'
        when regexp_full_match(words, '[-+]?(nan|inf|infinity|∞)') then 'not_finite'
        when not readable or total is null then 'unreadable'
        when starts_with(words, '-') and total <> 0 then 'negative'
        when (total = 0 and $positive) or ($is_rate and isinf(total)) then 'zero'
        when total > $most then 'range'
    end as fault,
    case when fault is null then abs(total) end as parsed
from totals
