"""Put in place of `Kernel.__call__`, this keeps every kernel in the interpreter."""

from engine.kernels.interpreter import interpret
from engine.kernels.layout import MachineWords, arguments_of


def interpreted(kernel, *arguments):
    MachineWords(arguments_of(kernel.function), arguments)  # They must be what the annotations say.
    return interpret(kernel.function, arguments)
