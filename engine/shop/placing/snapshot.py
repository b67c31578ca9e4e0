"""Going back to an earlier state of the placer, which is quicker than taking every job away."""

from engine.kernels.jit import helper
from engine.shop.tables import PlacerState


@helper
def go_back(state: PlacerState, snapshot: PlacerState) -> None:
    """Copies what is placed and booked from `snapshot` into `state`. `snapshot` is the state of a twin placer."""
    for job in range(len(state.slots)):
        state.slots[job] = snapshot.slots[job]
    for unit in range(len(state.units)):
        state.units[unit] = snapshot.units[unit]
    for job in range(len(state.bookings)):
        state.bookings[job] = snapshot.bookings[job]
    for profile in range(len(state.profiles)):
        state.profiles[profile] = snapshot.profiles[profile]
    for step in range(snapshot.ledger[0].steps_used):
        state.steps[step] = snapshot.steps[step]
    state.ledger[0] = snapshot.ledger[0]
