"""Whole columns of integers from DuckDB, through the Arrow C stream interface.

Python rows would take seconds for a large plan, and importing numpy takes longer than a small explanation.
"""

import ctypes
from ctypes import CFUNCTYPE, POINTER, Structure, byref, c_char_p, c_int, c_int64, c_void_p

import duckdb


class _Array(Structure):
    pass


_Array._fields_ = [
    *((name, c_int64) for name in ("length", "null_count", "offset", "n_buffers", "n_children")),
    ("buffers", POINTER(c_void_p)),
    ("children", POINTER(POINTER(_Array))),
    ("dictionary", c_void_p),
    ("release", CFUNCTYPE(None, c_void_p)),
    ("private_data", c_void_p),
]


class _Stream(Structure):
    _fields_ = (
        ("get_schema", c_void_p),
        ("get_next", CFUNCTYPE(c_int, c_void_p, c_void_p)),
        ("get_last_error", CFUNCTYPE(c_char_p, c_void_p)),
        ("release", c_void_p),
        ("private_data", c_void_p),
    )


_address = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))


def integers(relation: duckdb.DuckDBPyRelation) -> dict[str, memoryview]:
    """Every column must be a BIGINT. A null raises a DuckDB error."""
    assert all(type.id == "bigint" for type in relation.types), relation.types
    columns = {name: bytearray() for name in relation.columns}
    capsule = relation.__arrow_c_stream__()  # It releases the stream when it goes.
    stream, batch = _Stream.from_address(_address(capsule, b"arrow_array_stream")), _Array()
    nulls = 0
    while not stream.get_next(byref(stream), byref(batch)):
        if not batch.release:
            return {name: memoryview(column).cast("q") for name, column in columns.items()}
        for index, column in enumerate(columns.values()):
            part = batch.children[index].contents
            nulls += part.null_count > 0
            if part.length:
                column.extend((ctypes.c_char * (8 * part.length)).from_address(part.buffers[1] + 8 * part.offset))
        batch.release(byref(batch))
        if nulls:
            raise duckdb.DataError("A column of integers holds a null.")
    raise duckdb.Error(stream.get_last_error(byref(stream)).decode())
