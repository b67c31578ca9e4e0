"""Planning one part again from its previous schedule, with as little change as the news requires.

In `holding`, jobs stay where they were and new jobs go into the gaps. That may make a product later than it was, or
there may be new room for a late product. Then `weighing` lets each unit keep only its order, and changes as few places
in that order as the lateness allows. `shifting` uses overtime, or fits a new order in, with no search. `steady` chooses
among these three ways, and at the end puts each job back as near to its previous time as it can be.
"""
