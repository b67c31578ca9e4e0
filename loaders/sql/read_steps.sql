-- A list of steps, such as 10, 20 or OP10+OP20, in which a comma always separates. A dash stands for no step.
-- One row per spelling.
with parts as (
    select
        spelling,
        tidy in ('-', '--', 'none') as is_none,
        unnest(regexp_split_to_array(
            trim(regexp_replace(tidy, $step_word || '|e0$', ' ', 'g'), ' ,;[]'), '( and |[ ,;/+&|])+'
        )) as part
    from $previous
),

steps as (
    select distinct
        spelling,
        is_none,
        case when regexp_full_match(part, '\d+(\.\d{1,6})?') then try_cast(part as decimal(18, 6)) end as step
    from parts
)

select
    spelling,
    cast(null as varchar) as hint,
    case when not is_none and count(step) < count(*) then 'unreadable' end as fault,
    case
        when is_none then '-'
        when count(step) = count(*)
            then string_agg(regexp_replace(cast(step as varchar), '\.?0+$', ''), ',' order by step)
    end as parsed
from steps
group by spelling, is_none
