-- The rows of wip whose work order is open. A work order is closed if all its rows have a closed status. Where only
-- some have one, that is the status of their step. $closed holds the closed statuses, between bars.
-- One row per such row of wip.
with marked as (
    select
        rowid as row_id,
        work_order_id,
        item_id,
        quantity,
        step,
        done,
        scrapped,
        received,
        started_at,
        ready_at,
        element_id,
        order_id,
        due,
        coalesce(contains($closed, '|' || regexp_replace(lower(status), '[ _-]', '', 'g') || '|'), false) as is_closed
    from wip
)

select * from marked
qualify not bool_and(is_closed) over (partition by work_order_id, item_id, quantity)
