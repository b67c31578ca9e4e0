"""Put in place of `Kernel.__call__`, this keeps every kernel in the interpreter."""

from engine.kernels.interpreter import interpret


def interpreted(kernel, *arguments):
    return interpret(kernel.function, arguments, seconds=3600)
