"""The search behind `--improve`, and the bound that tells it when to stop."""
