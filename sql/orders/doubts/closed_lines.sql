-- Why order lines are left out.
-- One row per closed status, and one for the other lines that are delivered in full.
select
    case
        when contains($closed, '|' || regexp_replace(lower(status), '[ _-]', '', 'g') || '|') then lower(status)
        else 'delivered in full'
    end as reason,
    count(*) as row_count
from orders
where rowid not in (select open_lines.row_id from open_lines)
group by reason
order by reason
