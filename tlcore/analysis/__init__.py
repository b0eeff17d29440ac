"""Questions about a line: delays, odds, trade-offs, and why nothing fits."""
