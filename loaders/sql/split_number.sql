-- Takes from a number what its type allows around it: the word of OP10, the sign of 80%, the divisor of 1/248, and
-- the minus that SAP writes last.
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
        when $is_quantity then regexp_replace(whole_text, '^(\d[\d., ]*)-$', '-\1')
        else whole_text
    end as tidy
from cut
