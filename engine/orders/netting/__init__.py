"""Nets one need after another, for the items whose rules no window query can follow.

If an item has only stock, receipts and a lot_multiple, the supply up to any need follows from the total of the needs up
to that need. SQL then nets a whole level at once. A minimum lot, a period, an expiry date or a reservation makes each
need depend on how the earlier needs were met. Such an item is *walked*: `drawing` gives out the supplies that exist,
and `covering` makes lots for the rest, in the sizes that `sizing` gives.
"""

from engine.orders.netting.walk import Walk

__all__ = ["Walk"]
