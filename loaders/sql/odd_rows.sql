-- The rows that lack a required value or repeat the header, by what they are in place of a record.
-- One row per kind, which is null for records that are only incomplete.
with odd as (
    select
        raw.rowid as place,
        coalesce($is_header, false) as is_header,
        $is_empty as is_empty,
        list_distinct([$ids]) as ids,
        $line_id as line_id,
        list_filter([$cells], lambda cell: cell is not null) as cells
    from $staged as raw
    where ($is_header) or $is_lacking
),

worded as (
    select
        *,
        lower(cells[1]) as words,
        regexp_full_match(array_to_string(cells, ''), '[-=_*+| ]{3,}') as is_rule,
        len(list_filter(ids, lambda id: id <> cells[1])) = 0 and cells[1] <> coalesce(line_id, '') as is_label
    from odd
),

kinds as (
    select
        place,
        case
            when is_header then 'header'
            when is_rule or regexp_matches(words, '^(page|seite) \d+') then 'page'
            when regexp_replace(cells[1], '\d', '', 'g') in $titles and regexp_matches(words, '\pL') then 'page'
            when regexp_full_match(words, '(' || $total || ')[ :.]*|\*+') then 'total'
            when is_label and regexp_full_match(words, '(' || $total || ')[ :].*|.* (' || $total || '):?') then 'total'
            when is_empty then 'empty'
            when place = $last and len(ids) = 0 and not regexp_matches(words, '[\pL/:]|\d[-.]\d+[-.]') then 'total'
        end as kind
    from worded
)

select
    kind,
    list(place order by place) as places
from kinds
group by kind
order by min(place)
