"""Binary heaps, least key first and then least item. Several can share an array, each from its own `base` row."""

from engine.kernels.jit import helper
from engine.kernels.records import Record, Records


class HeapEntry(Record):
    key: int
    item: int


Heap = Records[HeapEntry]


@helper
def push(heap: Heap, base: int, size: int, key: int, item: int) -> int:
    """Returns the new size."""
    _rise(heap, base, size, key, item)
    return size + 1


@helper
def remove(heap: Heap, base: int, size: int, place: int) -> int:
    """Takes out the row at `place`, where 0 is the least, and returns the new size."""
    size -= 1
    if place == size:
        return size
    child = 2 * place + 1
    while child < size:
        if child + 1 < size:
            right = heap[base + child + 1]
            child += _precedes(right.key, right.item, heap[base + child])
        hole = heap[base + place]
        risen = heap[base + child]
        hole.key = risen.key
        hole.item = risen.item
        place = child
        child = 2 * child + 1
    _rise(heap, base, place, heap[base + size].key, heap[base + size].item)
    return size


@helper
def _rise(heap: Heap, base: int, place: int, key: int, item: int) -> None:
    hole = heap[base + place]
    while place > 0:
        place = (place - 1) >> 1
        parent = heap[base + place]
        if not _precedes(key, item, parent):
            break
        hole.key = parent.key
        hole.item = parent.item
        hole = parent
    hole.key = key
    hole.item = item


@helper
def _precedes(key: int, item: int, other: HeapEntry) -> bool:
    return (key < other.key) | ((key == other.key) & (item < other.item))
