-- The hours in which several elements are all open, as spans. The stretch of the set's jobs opens, and each member's
-- breaks in that stretch close.
-- One row per set of joint hours, and per member and piece of time in which it is closed.
select
    joint_members.joint_key as hours_key,
    pieces.from_at,
    pieces.to_at,
    0 as opens,
    1 as closes
from joint_members
inner join own_hours as pieces on joint_members.hours_key = pieces.hours_key
where
    pieces.is_open = 0
    and pieces.bucket = pieces.from_at // $width -- noqa: RF02
    and pieces.from_at < joint_members.last_at
    and pieces.to_at > joint_members.first_at
union all
select distinct
    joint_members.joint_key as hours_key,
    greatest(owners.first_at, joint_members.first_at) as from_at,
    least(owners.last_at, joint_members.last_at) as to_at,
    1 as opens,
    0 as closes
from joint_members
inner join checked_owners as owners on joint_members.hours_key = owners.element_key
