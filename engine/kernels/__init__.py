"""What every kernel is built from. A kernel is a loop over integer arrays, which is interpreted or compiled."""
