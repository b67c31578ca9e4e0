"""Loading and calling a compiled kernel. That takes only LLVM, which loads in a tenth of the time that Numba does."""

import ctypes
from array import array
from functools import cache
from typing import Any, NamedTuple

import llvmlite.binding as llvm

from engine.kernels.layout import MachineWords

ENTRY = "kernel"
_SUCCESS = (0, -2)  # Numba's codes for a function that has returned a value, or None.
_Entry = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p)  # Results, error, words.


class Processor(NamedTuple):
    """A machine as LLVM describes it."""

    triple: str  # The family of processors and the system, such as x86_64-unknown-linux-gnu.
    name: str
    features: str

    @property
    def family(self) -> str:
        return self.triple.partition("-")[0]


class MachineCode:
    def __init__(self, object_code: bytes, results: int) -> None:
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target(host()))
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(object_code))
        self._engine.finalize_object()
        self._entry = _Entry(self._engine.get_function_address(ENTRY))
        self._results = results

    def __call__(self, words: MachineWords) -> Any:
        """Runs the kernel, and returns what the kernel returns. Other threads run meanwhile."""
        given = array("q", words.values)
        results = (ctypes.c_int64 * (self._results + 1))()
        error = ctypes.c_void_p()
        if self._entry(results, ctypes.byref(error), given.buffer_info()[0]) not in _SUCCESS:
            raise RuntimeError("A compiled kernel raised an error.")
        return tuple(results[: self._results]) if self._results > 1 else results[0] if self._results else None


def target(processor: Processor) -> Any:
    """Returns LLVM's generator of machine code for the processor."""
    triple, cpu, features = processor
    relocation = "static" if triple.startswith("x86") else "pic" if triple.startswith("p") else "default"
    return llvm.Target.from_triple(triple).create_target_machine(
        cpu, features, opt=3, reloc=relocation, codemodel="jitdefault", jit=True
    )


@cache
def host() -> Processor:
    """Returns this machine's own processor, with all its features."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on some processors.
        features = ""
    return Processor(llvm.get_process_triple(), llvm.get_host_cpu_name(), features)


def baseline() -> Processor:
    """Returns the plainest processor of this machine's family. Its code runs on every processor of the family."""
    own = host()
    return Processor(own.triple, "x86-64" if own.family == "x86_64" else "generic", "")
