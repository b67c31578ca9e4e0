"""Changing a schedule in place: some jobs go elsewhere, and only the jobs that this affects are timed again.

A change begins with `begin_change`. `places` moves jobs, `timing` follows the effects one job at a time, and `holds`
keeps the operators and tools. The change ends with `keep_change` or `undo_change`.

Each job has a rank, which is its begin between changes. A moved job gets the rank at which it should begin. Each unit
has its jobs in the order of their ranks, and jobs of equal rank share an oven's load. Where an operator is short, the
job of lower rank gets the operator.
"""
