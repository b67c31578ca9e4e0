-- Why rows of stock are not used.
-- One row per blocked status, and one for the other rows that have expired by now.
select
    case
        when contains($blocked, '|' || regexp_replace(lower(status), '[ _-]', '', 'g') || '|') then lower(status)
        when ticks(expires_at) <= $now then 'expired'
    end as reason,
    count(*) as row_count
from stock
group by reason
having reason is not null
order by reason
