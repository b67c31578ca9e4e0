"""The searches for a line: elements that all routes take in the same order.

In the paper's own class, no element of the line may pause. In a no-wait line, no route may wait.
"""
