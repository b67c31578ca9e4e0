-- Steps numbered like an outline, in which 1.10 is meant to follow 1.9 but is the number 1.1. It shows as 1.10 beside
-- a step of one decimal, or where a spreadsheet has dropped the zero, as 1.1 straight after 1.9.
-- One row per item, for the first few.
with steps as (
    select
        trim($item) as item_id,
        replace(trim($step), ',', '.') as step,
        row_number() over () as place
    from $relation as raw
),

marked as (
    select
        *,
        split_part(step, '.', 1) as whole,
        lag(step) over (partition by item_id order by place) as step_before,
        bool_or(regexp_full_match(step, '\d+\.[1-9]')) over (partition by item_id, whole) as has_tenths
    from steps
)

select
    coalesce(item_id, '') as item_id,
    min(rtrim(step, '0')) || '0' as tenth,
    min(rtrim(step, '0')) as first_step
from marked
where
    (has_tenths and regexp_full_match(step, '\d+\.[1-9]0'))
    or (step = whole || '.1' and step_before = whole || '.9')
group by item_id
order by min(place)
limit 3
