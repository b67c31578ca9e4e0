"""Placing jobs on units under every rule of the shop floor.

These kernels always work forward, placing each job as early as it fits. To plan backward, the caller mirrors the
shop: times change sign and links turn round. "Before", "begin" and "end" here are meant in the kernel's own time.
"""
