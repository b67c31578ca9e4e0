-- Lists and ranges of weekdays, by name or by number from 1 for Monday. A range may pass Sunday.
-- What is no such list may be one date, which the step before has read.
-- One row per spelling.
with day_names (day_number, day_name, form) as (
    values
    (1, 'Mon', '1|m|mon?|mondays?|montag|lun(di|es)?|пн|понедельник'),
    (2, 'Tue', '2|tu|tues?|tuesdays?|di|dienstag|mar(di|tes)?|вт|вторник'),
    (3, 'Wed', '3|we?|weds?|wednesdays?|mi|mittwoch|mer(credi)?|mi[eé](rcoles)?|ср|среда'),
    (4, 'Thu', '4|thu?|thurs?|thursdays?|do|donnerstag|jeu(di)?|jue(ves)?|чт|четверг'),
    (5, 'Fri', '5|f|fri?|fridays?|freitag|ven(dredi)?|vie(rnes)?|пт|пятница'),
    (6, 'Sat', '6|sat?|saturdays?|samstag|sam(edi)?|s[aá]b(ado)?|сб|суббота'),
    (7, 'Sun', '7|sun?|sundays?|so|sonntag|dim(anche)?|dom(ingo)?|вс|воскресенье')
),

as_dates as (
    select *
    from $previous
),

ranged as (
    select
        spelling,
        case
            when regexp_full_match(tidy, 'daily|every ?day|all( days| week)?') then 'mon-sun'
            when regexp_full_match(tidy, 'week ?days?') then 'mon-fri'
            when regexp_full_match(tidy, 'weekends?') then 'sat-sun'
            else regexp_replace(tidy, '\.? ?(-|\.\.+) ?| (to|through|thru|bis) ', '-', 'g')
        end as words
    from as_dates
),

parts as (
    select
        spelling,
        unnest(regexp_split_to_array(trim(words, ' .,;'), '( and |[ .,;/+&|])+')) as part
    from ranged
),

ranges as (
    select
        parts.spelling,
        opening.day_number as first_day,
        closing.day_number as last_day
    from parts
    left join day_names as opening on regexp_full_match(parts.part, '(' || opening.form || ')(-[^-]+)?')
    left join day_names as closing on regexp_full_match(parts.part, '([^-]+-)?(' || closing.form || ')')
),

days as (
    select
        ranges.spelling,
        day_names.day_number,
        day_names.day_name,
        bool_and(ranges.first_day + ranges.last_day is not null) as readable,
        bool_or(
            (day_names.day_number - ranges.first_day + 7) % 7 <= (ranges.last_day - ranges.first_day + 7) % 7
        ) as included
    from ranges
    cross join day_names
    group by ranges.spelling, day_names.day_number, day_names.day_name
),

as_weekdays as (
    select
        spelling,
        string_agg(day_name, ',' order by day_number) filter (where included and readable) as parsed
    from days
    group by spelling
)

select
    as_dates.spelling,
    case when as_weekdays.parsed is null then as_dates.hint end as hint,
    case
        when as_weekdays.parsed is not null or as_dates.parsed like '% 00:00:00' then null
        when as_dates.fault in ('date_order', 'other_order') then as_dates.fault
        else 'unreadable'
    end as fault,
    coalesce(as_weekdays.parsed, nullif(regexp_extract(as_dates.parsed, '^(.*) 00:00:00$', 1), '')) as parsed
from as_dates
inner join as_weekdays on as_dates.spelling = as_weekdays.spelling
