"""The general search: it changes a job's turn, mode or unit, and has the placer place the jobs that this affects."""
