"""Netting need by need, for the items whose rules no window query can follow.

With only stock, receipts and a lot_multiple, the supply up to any need is known from the total up to it, and SQL nets a
whole level at once. A minimum lot, a period, an expiry date or a reservation makes each need depend on how those before
it were met. Such an item is *walked*: `drawing` gives out what there is, and `sizing` makes lots for the rest.
"""

from engine.orders.netting.walk import Walk

__all__ = ["Walk"]
