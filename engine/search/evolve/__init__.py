"""A genetic search on sequences, for shops in which jobs compete for further resources and not only for a turn.

A child keeps one stretch of time from its father, and orders the jobs before and after that stretch as its mother does.
The child is placed the opposite way first and then the right way, which packs it tightly. The right way is the
direction of the aim's placer.
"""
