-- Takes from a number what its type allows around it: the word of OP10, the sign of 80%, the divisor of 1/248, the
-- minus that SAP writes last, and pieces. A priority may be a word.
-- One row per spelling.
with cut as (
    select
        spelling,
        tidy as whole_text,
        case when $is_quantity then regexp_extract(tidy, '^\d+ ?/ ?([1-9]\d{0,11})$', 1) else '' end as below
    from $previous
)

select
    spelling,
    case
        when below <> '' then cast(below as bigint)
        when $is_share and (ends_with(whole_text, '%') or $in_percent) then 100
    end as divisor,
    case
        when below <> '' then regexp_extract(whole_text, '^\d+')
        when $is_share then regexp_replace(whole_text, ' ?%$', '')
        when $is_step then regexp_replace(whole_text, '^' || $step_word, '')
        when $is_quantity
            then regexp_replace(
                regexp_replace(whole_text, ' ?(pcs?|pieces?|ea|each|nos|units?|stk?|stück)\.?$', ''),
                '^(\d[\d., ]*)-$',
                '-\1'
            )
        when not $is_rank then whole_text
        when regexp_full_match(whole_text, 'urgent|critical|rush|highest|very high|top|hot|dringend|a') then '1'
        when regexp_full_match(whole_text, 'high|hoch|haute|alta|b') then '2'
        when regexp_full_match(whole_text, 'medium|med|normal|standard|regular|mittel|moyenne|media|c') then '3'
        when regexp_full_match(whole_text, 'low|not urgent|niedrig|basse|baja|d') then '4'
        when regexp_full_match(whole_text, 'lowest|very low') then '5'
        else regexp_replace(whole_text, '^(?:p|prio|priority)? ?(\d+)(?: ?[-:(] ?\pL[\pL ]*\)?| \pL[\pL ]*)?$', '\1')
    end as tidy
from cut
