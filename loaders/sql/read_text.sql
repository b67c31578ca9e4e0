-- Free text loses its outer spaces and invisible characters, and nothing else.
-- One row per spelling.
select
    spelling,
    cast(null as varchar) as hint,
    cast(null as varchar) as fault,
    regexp_replace(spelling, '^[\pZ\p{Cc}\p{Cf}]+|[\pZ\p{Cc}\p{Cf}]+$', '', 'g') as parsed
from $previous
