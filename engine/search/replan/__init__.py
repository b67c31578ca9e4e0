"""Planning one part again from its previous schedule, with as little change as the news requires.

In `holding`, jobs stay where they were and new ones go into the gaps. If that makes a product later than it was,
or there is new room for a late one, `weighing` lets each unit keep only its order, and changes as few places in it as
the lateness allows. `shifting` uses overtime, or fits a new order in, with no search.
`steady` chooses among them, and at the end puts each job back as near to its previous time as it can be.
"""
