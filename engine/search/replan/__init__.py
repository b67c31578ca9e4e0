"""Planning one part again from its previous schedule, with as little change as the news requires.

In `holding`, jobs stay where they were and new ones go into the gaps. If that makes a product later than it was,
`steady` lets each unit keep only its order, and changes a few places in it. At the end each job goes back as near to
its previous time as its dates allow.
"""
