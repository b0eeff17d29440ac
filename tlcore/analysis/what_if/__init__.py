"""One layout under delays and moves. Nothing here solves."""
