"""Random numbers that are the same whether a kernel is interpreted or compiled: Lehmer's generator."""

import numpy as np

from engine.kernels.arrays import Ints
from engine.kernels.jit import helper

_MODULUS = 2_147_483_647


def generator(*seeds: int) -> Ints:
    """The state that `draw` advances."""
    return np.random.default_rng([seed % (1 << 64) for seed in seeds]).integers(1, _MODULUS, 1)


@helper
def draw(random: Ints, below: int) -> int:
    random[0] = random[0] * 48_271 % _MODULUS
    return random[0] % below
