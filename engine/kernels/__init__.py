"""Functions over integer arrays: interpreted on small inputs, compiled by Numba on large ones."""
