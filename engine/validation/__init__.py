"""The rules that span rows and tables. The loaders have already checked each cell."""
