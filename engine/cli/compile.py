"""`engine compile`."""

import engine
from engine.base import progress


def compile() -> None:
    """Compile the kernels now, so that no solve has to wait for that.

    They are the inner loops that large plants and --improve need. Run it after installing or upgrading engine.

    \b
    Example:
      engine compile
    """
    with progress.shown():
        folder = engine.compile_kernels()
    print(f"The kernels are compiled, and kept in {folder}.")
