"""The searches for a line: elements that all routes take in the same order.

In the class of shops that the paper treats, no element of the line may pause. In a no-wait line, no route may wait.
"""
