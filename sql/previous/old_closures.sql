-- The closures of the previous plan that are not over yet. A closure with no end lasts a day. One row per such closure.
select * from old_closures  -- noqa: AM04
where coalesce(ticks(to_at), ticks(from_at) + 86400000000) > coalesce($now, -$never)
