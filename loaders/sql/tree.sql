-- Finds each part's parent in an indented list: the last row above it that is one level higher.
-- A level is a number, perhaps after dots (..2), dots alone, or an outline (1.2.1) whose length gives the depth.
-- One row per staged row.
with given as (
    select
        raw.rowid as place,
        $level as level,
        $part as part,
        $quantity as quantity,
        regexp_replace(replace($level, ' ', ''), '(\.0+)?(e0)?\.?$', '') as tidy
    from $staged as raw
),

depths as (
    select
        *,
        $is_outline or bool_or(regexp_matches(tidy, '\d\.\d')) over () as is_outline,
        case
            when regexp_full_match(level, '[.*+>-]+') then length(level)
            when place = 0 and (tidy is null or not regexp_matches(tidy, '\d')) then 0
            when not is_outline then try_cast(regexp_extract(tidy, '^(?:[.…*+>_-]*|[Ll](?:evel)?)(\d+)$', 1) as integer)
            when tidy = '0' then 0
            when regexp_full_match(tidy, '\d+(\.\d+)*') then len(string_split(regexp_replace(tidy, '^0\.', ''), '.'))
        end as depth
    from given
),

placed as (
    select
        *,
        min(depth) over () as top,
        lag(depth) over (order by place) as depth_above,
        lead(depth) over (order by place) as depth_below
    from depths
)

select
    placed.place,
    placed.level,
    placed.part,
    placed.quantity,
    placed.depth = placed.top as is_top,
    parents.part as parent,
    parents.place as parent_place,
    case
        when placed.depth is null then 'unreadable'
        when placed.depth > case when placed.place = 0 then placed.top else placed.depth_above + 1 end then 'jump'
        when is_top and placed.top > 0 and coalesce(placed.depth_below, 0) <= placed.top then 'no top'
    end as fault
from placed
asof left join depths as parents on placed.depth - 1 = parents.depth and placed.place > parents.place
