"""Ways to a better schedule of one part. Each algorithm has a folder, and declares the rules that it handles."""
