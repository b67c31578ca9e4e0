-- Counts, ranks, steps, quantities, shares and the times of a numeric plant.
-- One row per spelling.
with sized as (
    select
        *,
        try_cast(number as double) / coalesce(divisor, 1) as amount,
        case when divisor is null then try_cast(number as $sql_type) else try_cast(amount as $sql_type) end as typed
    from $previous
)

select
    spelling,
    mark as hint,
    case
        when ambiguous then 'decimal_mark'
        when regexp_full_match(tidy, '[-+]?(nan|inf|infinity|∞)') then 'not_finite'
        when $is_moment and number is null and regexp_matches(tidy, '\d[-/. ]+[\d\pL]+[-/., ]+\d') then 'date'
        when amount is null then 'unreadable'
        when amount < 0 and $least >= 0 then 'negative'
        when amount = 0 and $positive then 'zero'
        when amount not between $least and $most then 'range'
        when $whole and amount <> floor(amount) then 'unreadable'
        when typed is null then 'unreadable'
        when not $is_moment and amount <> 0 and typed = 0 then 'tiny'
    end as fault,
    case when fault is null then typed end as parsed
from sized
