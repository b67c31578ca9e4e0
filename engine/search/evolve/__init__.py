"""A genetic search on sequences, for shops in which jobs compete for further resources and not only for a turn.

A child keeps one stretch of time from one parent, and orders the jobs before and after it as the other does. It is
placed the opposite way first and then the right way, which packs it tightly.
"""
