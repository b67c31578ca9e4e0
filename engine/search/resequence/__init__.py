"""The search for less lateness: annealing on the order of the jobs on each unit.

A move takes a job, and as much of its route as must go with it, to another place. Only the jobs whose times then change
are timed again, so a move costs the same in a shop of any size. `moves` makes one, `retiming` follows its effects,
`kernel` accepts or undoes it, and `cooling` runs all that on several threads.
"""
