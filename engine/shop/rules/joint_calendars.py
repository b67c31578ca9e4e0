"""Joint calendars: the hours in which a machine, its operators and its tools are all open."""

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, count_within, filled, offsets, openings
from engine.kernels.jit import Kernel, helper
from engine.kernels.records import Records, records
from engine.shop.parameters import JOINT_CALENDARS
from engine.shop.rules.calendars import Calendars, OpenSpan


def open_together(calendars: Calendars, count: int, owner: Ints, calendar: Ints) -> tuple[Calendars, Ints]:
    """Gives each of `count` owners a calendar that is open while all the owner's calendars are open.

    Row r says that `owner[r]` needs `calendar[r]`. Owners that need the same calendars share one joint calendar.
    Returns the calendars with the joint ones added, and the number of each owner's calendar.
    """
    known = len(calendars.first) - 1
    is_limited = calendar > 0
    owner, calendar = np.divmod(np.unique(owner[is_limited] * known + calendar[is_limited]), known)
    has_several = np.bincount(owner, minlength=count)[owner] > 1
    chosen = filled(count)
    chosen[owner[~has_several]] = calendar[~has_several]
    if not has_several.any():
        return calendars, chosen
    owners, members = _side_by_side(owner[has_several], calendar[has_several])
    distinct_members, joint = np.unique(members, axis=0, return_inverse=True)
    chosen[owners] = known + joint.ravel()
    return _with_joint(calendars, distinct_members), chosen


def _side_by_side(owner: Ints, calendar: Ints) -> tuple[Ints, Ints]:
    """Returns the distinct owners, and a grid with a row of calendars for each. A short row is filled with 0."""
    is_first = openings(owner)
    column = count_within(is_first)
    members = np.zeros((is_first.sum(), column.max() + 1), np.int64)
    members[np.cumsum(is_first) - 1, column] = calendar
    return owner[is_first], members


def _with_joint(calendars: Calendars, member_grid: Ints) -> Calendars:
    """Returns the calendars with one more for each row of the grid. If the spans are too many, only some are kept."""
    count = len(member_grid)
    members = member_grid[member_grid > 0]
    first_member = offsets((member_grid > 0).sum(axis=1))
    most_spans = int(np.diff(calendars.first)[members].sum())
    stride = JOINT_CALENDARS.stride(most_spans)
    spans = records(OpenSpan, most_spans // stride + 2 * count)
    first = filled(count + 1)
    _find_spans(calendars, first_member, members, stride, filled(len(members)), first, spans)
    if stride == 1:  # Every span is kept, so nothing needs to know the members.
        first_member = filled(count + 1)
        members = members[:0]
    return Calendars(
        first=np.append(calendars.first, len(calendars.spans) + first[1:]),
        spans=np.concatenate([calendars.spans, spans[: first[-1]]]),  # type: ignore[arg-type]
        first_member=np.append(calendars.first_member, len(calendars.members) + first_member[1:]),
        members=np.append(calendars.members, members),
    )


@Kernel
def _find_spans(
    calendars: Calendars,
    first_member: Ints,
    members: Ints,
    stride: int,
    row: Ints,
    first: Ints,
    spans: Records[OpenSpan],
) -> None:
    """Fills `first` and `spans` for the joint calendars: the first span of each, every `stride`th span, and the last.

    `row` is room for the span that each member has reached.
    """
    kept = 0
    for joint in range(len(first) - 1):
        for member in range(first_member[joint], first_member[joint + 1]):
            row[member] = calendars.first[members[member]]
        to_skip = 0
        is_last_kept = True
        worked = -NEVER
        while True:
            open_at, close_at, closer = _overlap(calendars, row, first_member[joint], first_member[joint + 1])
            if open_at < close_at:
                spans[kept].open_at = open_at
                spans[kept].close_at = close_at
                spans[kept].worked = worked
                worked += close_at - open_at
                is_last_kept = to_skip == 0
                if is_last_kept:
                    kept += 1
                    to_skip = stride
                to_skip -= 1
            row[closer] += 1
            if row[closer] == calendars.first[members[closer] + 1]:
                break
        if not is_last_kept:
            kept += 1
        first[joint + 1] = kept


@helper
def _overlap(calendars: Calendars, row: Ints, first_member: int, end_member: int) -> tuple[int, int, int]:
    """Of the spans that the members have reached, returns the last opening, the first closing, and who closes first."""
    open_at = -NEVER
    close_at = NEVER
    closer = first_member
    for member in range(first_member, end_member):
        span = calendars.spans[row[member]]
        open_at = max(open_at, span.open_at)
        if span.close_at < close_at:
            close_at = span.close_at
            closer = member
    return open_at, close_at, closer
