-- Brings further spellings of a time of day into the forms that clock.sql reads.
-- One row per spelling.
select
    spelling,
    case
        when tidy = 'noon' then '12:00'
        when tidy = 'midnight' then '0:00'
        -- 7.50 may be decimal hours and 0.25 a share of the day, so only quarters of an hour pass with a point.
        when regexp_full_match(tidy, '\d+\.\d+') and not regexp_full_match(tidy, '\d+\.00|0?[1-9]\d?\.(15|30|45)')
            then ''
        else regexp_replace(tidy, '^(\d\d?)(\d\d)$', '\1:\2')
    end as clock
from $previous
