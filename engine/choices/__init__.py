"""The choices that change the lots and the deliveries: another route, buying in place of making, and part shipments.

A choice is used only where it saves lateness, and only a schedule shows the lateness that comes from queues. So the
module `rehearsal` explodes and plans the orders before the real plan is made. `ways` chooses the routes and what to
buy, and `shipments` then splits the lines that are still late.
"""

from engine.choices.choosing import are_offered, choose

__all__ = ["are_offered", "choose"]
