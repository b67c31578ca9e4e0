"""Binary heaps of (key, item) rows, least first. Several can share an array, each from its own `base` row."""

from engine.kernels.jit import Ints, helper

KEY, ITEM = 0, 1


@helper
def push(heap: Ints, base: int, size: int, key: int, item: int) -> int:
    """Returns the new size."""
    _rise(heap, base, size, key, item)
    return size + 1


@helper
def remove(heap: Ints, base: int, size: int, place: int) -> int:
    """Takes out the row at `place`, where 0 is the least, and returns the new size."""
    size -= 1
    if place == size:
        return size
    child = 2 * place + 1
    while child < size:
        row = base + child
        if child + 1 < size and _less(heap[row + 1, 0], heap[row + 1, 1], heap[row, 0], heap[row, 1]):
            child += 1
        heap[base + place, 0], heap[base + place, 1] = heap[base + child, 0], heap[base + child, 1]
        place, child = child, 2 * child + 1
    _rise(heap, base, place, heap[base + size, 0], heap[base + size, 1])
    return size


@helper
def _rise(heap: Ints, base: int, place: int, key: int, item: int) -> None:
    while place > 0:
        parent = (place - 1) >> 1
        if not _less(key, item, heap[base + parent, 0], heap[base + parent, 1]):
            break
        heap[base + place, 0], heap[base + place, 1] = heap[base + parent, 0], heap[base + parent, 1]
        place = parent
    heap[base + place, 0], heap[base + place, 1] = key, item


@helper
def _less(key: int, item: int, other_key: int, other_item: int) -> bool:
    return (key < other_key) | ((key == other_key) & (item < other_item))
