"""What every layer needs: time as ticks, the text of queries, connections, threads, progress and wording."""
