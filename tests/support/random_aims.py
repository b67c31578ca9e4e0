"""Seeded weights and preferences, on top of any random plant."""

import random
from decimal import Decimal

_WEIGHTS = (None, None, Decimal("0.5"), 2, 7)


def with_aims(plant, seed):
    """Some products weigh more, and some alternatives and resources are later choices."""
    rng = random.Random(f"aims {seed}")
    return plant.but(
        products=[row | {"late_weight": rng.choice(_WEIGHTS)} for row in plant.products],
        alternatives=[row | {"preference": rng.choice([None, 2, 3])} for row in plant.alternatives],
        job_resources=[
            row | {"preference": rng.choice([None, 2]) if row["role"] else None} for row in plant.job_resources
        ],
    )
