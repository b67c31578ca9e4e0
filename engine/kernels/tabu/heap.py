"""A binary heap of (key, item) rows with the least key on top. It lives in `heap[base : base + size]`."""

from engine.kernels.jit import Ints, helper

KEY, ITEM = 0, 1


@helper
def push(heap: Ints, base: int, size: int, key: int, item: int) -> int:
    """Add a row and return the new size."""
    at = size
    while at > 0:
        parent = (at - 1) >> 1
        if heap[base + parent, KEY] <= key:
            break
        heap[base + at, KEY], heap[base + at, ITEM] = heap[base + parent, KEY], heap[base + parent, ITEM]
        at = parent
    heap[base + at, KEY], heap[base + at, ITEM] = key, item
    return size + 1


@helper
def pop(heap: Ints, base: int, size: int) -> int:
    """Drop the top row and return the new size."""
    size -= 1
    key, item = heap[base + size, KEY], heap[base + size, ITEM]
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and heap[base + child + 1, KEY] < heap[base + child, KEY]:
            child += 1
        if key <= heap[base + child, KEY]:
            break
        heap[base + at, KEY], heap[base + at, ITEM] = heap[base + child, KEY], heap[base + child, ITEM]
        at = child
    heap[base + at, KEY], heap[base + at, ITEM] = key, item
    return size
