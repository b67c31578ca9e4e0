-- One of a few words, in any case and spacing.
-- One row per spelling.
with words as (
    select
        spelling,
        regexp_replace(regexp_replace(tidy, '[ _-]', '', 'g'), '^(\d)[.,]0+$', '\1') as word
    from $previous
),

choices as (
    select unnest($choices) as choice
)

select
    words.spelling,
    cast(null as varchar) as hint,
    case when choices.choice is null then 'unreadable' end as fault,
    choices.choice as parsed
from words
left join choices on words.word = regexp_replace(choices.choice, '[ _-]', '', 'g')
