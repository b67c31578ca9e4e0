"""The general search, for every criterion and every rule: annealing on the order of the jobs on each unit.

`moves`, `blocks`, `routes` and `queues` propose a change, and `dragging` takes along the jobs that must move too.
`kernel` has the change timed and priced, and keeps or undoes the change. `annealer` is one thread's search, `cooling`
runs several annealers from warm to cold, and `repertoire` learns which moves gain.

Only the jobs that a move affects are timed again, so a move costs the same in a shop of any size. A continuous element
ties each job to far-off jobs. In a shop with such an element, `replacing` places all jobs again for each move.
"""
