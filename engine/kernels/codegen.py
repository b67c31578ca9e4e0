"""From a kernel's Python to an object file that needs nothing of Numba. Only the compiler's process imports this.

Numba turns each function into LLVM's code. Left to itself, it would also optimise and assemble every helper, together
with all that the helper calls. Here that is done once, for the whole kernel.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba import extending, types
from numba.core import codegen
from numba.core.typing.templates import AttributeTemplate

from engine.kernels import machine, sources
from engine.kernels.layout import Array, Group, Number, WordLayout, arguments_of, results_of

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean}
_WORD = ir.IntType(64)
_registered: set[Callable[..., Any]] = set()


def object_code(kernel: Callable[..., Any], processor: machine.Processor) -> bytes:
    """Returns an object file for the processor, which has the kernel as the function `machine.ENTRY`."""
    _leave_the_rest_to_us()
    for function, is_inlined in (sources.HELPERS | {kernel: True}).items():
        if function not in _registered:
            _registered.add(function)
            extending.register_jitable(forceinline=is_inlined, **_OPTIONS)(function)
    layout = arguments_of(kernel)
    results = results_of(kernel)

    def entry(words: Any) -> Any:
        return kernel(*_unpacked(words))

    returned = types.none if not results else types.int64 if results == 1 else types.UniTuple(types.int64, results)
    [compiled] = numba.njit(returned(_Reference(layout)), **_OPTIONS)(entry).overloads.values()
    module = llvm.parse_assembly(compiled.library.get_llvm_str())
    for each in (*module.functions, *module.global_variables):
        if each.name == compiled.fndesc.llvm_func_name:
            each.name = machine.ENTRY
        elif not each.is_declaration:
            each.linkage = "internal"
    target = machine.target(processor)
    passes = llvm.create_pass_builder(target, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    needed = [each.name for each in (*module.functions, *module.global_variables) if each.is_declaration]
    if foreign := [name for name in needed if name.lstrip("_").startswith(("numba", "NRT", "Py", "ZN"))]:
        raise TypeError(f"The kernel {kernel.__name__} needs Numba's runtime: {', '.join(foreign)}.")
    return target.emit_object(module)


@cache
def _leave_the_rest_to_us() -> None:
    """Nothing is run in this process. Should Numba rename these steps, compiling only takes longer."""
    for step in ("_optimize_functions", "_optimize_final_module", "_finalize_specific"):
        setattr(codegen.JITCodeLibrary, step, lambda *_: None)
    codegen.JITCodeLibrary.get_pointer_to_function = lambda library, _: library._ensure_finalized() or 0
    codegen.JITCPUCodegen.set_env = lambda *_: None


class _Reference(types.Type):
    """A named tuple of arrays, as the address of its words. By value, it would be hundreds of words at every call."""

    def __init__(self, group: Group) -> None:
        self.group = group
        super().__init__(f"Reference{id(self)}")

    @property
    def key(self) -> Group:
        return self.group


@extending.register_model(_Reference)
class _ReferenceModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@extending.infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        group = reference.group
        return _type(group.fields[group.names.index(name)]) if name in group.names else None


@extending.lower_getattr_generic(_Reference)
def _lower_field(context: Any, builder: Any, reference: _Reference, words: Any, name: str) -> Any:
    return _field(context, builder, reference.group, words, reference.group.names.index(name))


@extending.intrinsic
def _unpacked(_: Any, reference: _Reference) -> Any:
    """All the fields, as a tuple."""
    kind = types.Tuple([_type(each) for each in reference.group.fields])
    return kind(reference), lambda context, builder, _, given: _tuple(context, builder, reference.group, given[0], kind)


def _type(layout: WordLayout) -> Any:
    if isinstance(layout, Number):
        return _NUMBERS[layout.kind]
    if isinstance(layout, Array):
        return types.Array(numba.from_dtype(layout.dtype), layout.dimensions, "C")
    if all(isinstance(each, Number) for each in layout.fields):
        return types.BaseTuple.from_types([_type(each) for each in layout.fields], layout.kind)
    return _Reference(layout)


def _tuple(context: Any, builder: Any, group: Group, words: Any, kind: Any) -> Any:
    fields = [_field(context, builder, group, words, field) for field in range(len(group.fields))]
    return context.make_tuple(builder, kind, fields)


def _field(context: Any, builder: Any, group: Group, words: Any, field: int) -> Any:
    layout = group.fields[field]
    offset = group.offset(field)
    kind = _type(layout)

    def address(word: int) -> Any:
        return builder.gep(words, [_WORD(offset + word)], inbounds=True)

    def load(word: int, held: Any) -> Any:
        value = builder.load(builder.bitcast(address(word), held.as_pointer()))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))  # So it need not be read again.
        return value

    if isinstance(layout, Group):
        return address(0) if isinstance(kind, _Reference) else _tuple(context, builder, layout, address(0), kind)
    if isinstance(layout, Number):
        return (
            builder.trunc(load(0, _WORD), ir.IntType(1))
            if layout.kind is bool
            else load(0, context.get_value_type(kind))
        )
    array = context.make_array(kind)(context, builder)
    size = _WORD(layout.dtype.itemsize)
    shape = [load(1 + each, _WORD) for each in range(layout.dimensions)]
    strides = [size]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    data = load(0, array.data.type)
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()
