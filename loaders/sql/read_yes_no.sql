-- One row per spelling.
select
    spelling,
    cast(null as varchar) as hint,
    case
        when regexp_full_match(tidy, 'y|yes|t|true|1([.,]0+)?|x|on|j|ja|wahr|oui|vrai|s[ií]|да|истина|✓|✔') then true
        when regexp_full_match(tidy, 'n|no|f|false|0([.,]0+)?|off|nein|falsch|non|faux|нет|ложь') then false
    end as parsed,
    case when parsed is null then 'unreadable' end as fault
from $previous
