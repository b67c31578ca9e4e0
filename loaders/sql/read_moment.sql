-- The times of a dated plant. A date that only works day first, or only month first, hints at the plant's order.
-- One row per spelling.
with month_names (month_number, form) as (
    values
    (1, 'jan(uary?|v|vier)?|jän(ner)?|ene(ro)?|янв\pL*'),
    (2, 'feb(r|ruary?|rero)?|févr?(ier)?|фев\pL*'),
    (3, 'mar(ch|s|zo)?|märz?|mrz|мар\pL*'),
    (4, 'apr(il)?|avr(il)?|abr(il)?|апр\pL*'),
    (5, 'mayo?|mai|ма[йя]'),
    (6, 'jun(e|io?)?|juin|июн\pL*'),
    (7, 'jul(y|io?)?|juil(let)?|июл\pL*'),
    (8, 'aug(ust)?|août|ago(sto)?|авг\pL*'),
    (9, 'sep(t|tember|ti?embre)?|сен\pL*'),
    (10, 'o[ck]t(ober|[ou]bre)?|окт\pL*'),
    (11, 'nov(ember|i?embre)?|ноя\pL*'),
    (12, 'de[cz](ember)?|déc(embre)?|dic(iembre)?|дек\pL*')
),

worded as (
    select
        *,
        regexp_extract(head || ' ' || middle, '\pL+') as word
    from $previous
),

words as (
    select distinct word from worded
),

months as (
    select
        words.word,
        month_names.month_number
    from words
    inner join month_names on regexp_full_match(words.word, month_names.form)
),

numbered as (
    select
        worded.*,
        coalesce(try_cast(worded.head as integer), months.month_number) as first_number,
        case
            when worded.head <> worded.word then coalesce(try_cast(worded.middle as integer), months.month_number)
            else try_cast(worded.middle as integer)
        end as second_number,
        try_cast(worded.tail as integer) as third_number,
        case
            when regexp_full_match(worded.head, '\d{3,4}') then 'ymd'
            when worded.word <> '' and worded.word = worded.head then 'mdy'
            when worded.word <> '' then 'dmy'
        end as own_order
    from worded
    left join months on worded.word = months.word
),

readings as (
    select
        *,
        case
            when length(tail) = 4 then third_number
            when length(tail) = 2 then third_number + case when third_number < 80 then 2000 else 1900 end
        end as year_number,
        try(make_date(year_number, second_number, first_number)) as day_first,
        try(make_date(year_number, first_number, second_number)) as month_first,
        -- 27-01-13 may start with its year, so it proves nothing.
        own_order is null and length(tail) = 2 and separator = '-' as doubtful
    from numbered
),

dated as (
    select
        *,
        case
            when own_order = 'ymd' then try(make_date(first_number, second_number, third_number))
            when coalesce(own_order, $date_order) = 'dmy' then day_first
            when coalesce(own_order, $date_order) = 'mdy' then month_first
            when doubtful or day_first <> month_first then null
            else coalesce(day_first, month_first)
        end as calendar_day,
        case
            when clock <> '' then calendar_day + to_microseconds(microseconds)
            when $includes_day and calendar_day < date '9999-12-31' then cast(calendar_day + 1 as timestamp)
            else cast(calendar_day as timestamp) + $bare_time
        end as wall_time
    from readings
)

select
    spelling,
    tidy,
    case
        when is_day_number then 'day number'
        when own_order is not null or doubtful then null
        when day_first is not null and month_first is null then 'dmy'
        when month_first is not null and day_first is null then 'mdy'
    end as hint,
    case
        when calendar_day is null and own_order is null and coalesce(day_first, month_first) is not null
            then case when $date_order is null then 'date_order' else 'other_order' end
        when wall_time is null and regexp_full_match(tidy, '[-+]?\d+([.,]\d+)?(e0)?') then 'number'
        when wall_time is null or abs(offset_minutes) > 14 * 60 then 'unreadable'
        when year(calendar_day) not between $least and $most then 'range'
        when offset_minutes is not null and not $zoned then 'timezone'
    end as fault,
    case
        when fault is not null then null
        when offset_minutes is null then cast(wall_time as $sql_type)
        else cast(timezone('UTC', wall_time - to_minutes(offset_minutes)) as $sql_type)
    end as parsed
from dated
