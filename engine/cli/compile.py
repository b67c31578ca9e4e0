"""`engine compile`."""

import engine
from engine.base import progress


def compile() -> None:
    """Compile the kernels now, so that no solve has to wait for that.

    The kernels are the inner loops that large plants and --improve need. `pip install` compiles them too, so this
    command is needed only in a checkout, or after installing a wheel that was built on another kind of system.

    \b
    Example:
      engine compile
    """
    with progress.shown():
        folder = engine.compile_kernels()
    print(f"The kernels are compiled, and kept in {folder}.")
