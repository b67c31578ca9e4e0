"""Between clock time and an element's working time. An element with no spans is always open."""

from engine.kernels.jit import Ints, helper, inline, kernel
from engine.kernels.shop.layout import CLOSE, END_SPAN, FIRST_SPAN, OPEN, WORKED, Hours, Shop

TO_WORK, TO_BEGIN, TO_END = range(3)


@inline
def worked(shop: Shop | Hours, element: int, time: int) -> int:
    first, end = shop.element[element, FIRST_SPAN], shop.element[element, END_SPAN]
    if first == end:
        return time
    row = last_up_to(shop.span, OPEN, first, end, time)
    return shop.span[row, WORKED] + min(time, shop.span[row, CLOSE]) - shop.span[row, OPEN]


@inline
def begin_at(shop: Shop | Hours, element: int, work: int) -> int:
    """The later edge of a break."""
    first, end = shop.element[element, FIRST_SPAN], shop.element[element, END_SPAN]
    if first == end:
        return work
    row = last_up_to(shop.span, WORKED, first, end, work)
    return shop.span[row, OPEN] + (work - shop.span[row, WORKED])


@inline
def end_at(shop: Shop | Hours, element: int, work: int) -> int:
    """The earlier edge of a break."""
    return begin_at(shop, element, work - 1) + 1


@helper
def last_up_to(table: Ints, column: int, first: int, end: int, value: int) -> int:
    """The last of these sorted rows that holds at most `value`, or the first if none does."""
    while end - first > 1:
        middle = (first + end) >> 1
        if table[middle, column] <= value:
            first = middle
        else:
            end = middle
    return first


@kernel(patience=50_000)
def convert(hours: Hours, way: int, elements: Ints, times: Ints) -> None:
    """Converts each time in place, on its element's hours."""
    for row in range(len(times)):
        if way == TO_WORK:
            times[row] = worked(hours, elements[row], times[row])
        elif way == TO_BEGIN:
            times[row] = begin_at(hours, elements[row], times[row])
        else:
            times[row] = end_at(hours, elements[row], times[row])
