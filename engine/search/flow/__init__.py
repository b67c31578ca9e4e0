"""The search for a line of continuous elements that all routes take in the same order: the paper's own class."""
