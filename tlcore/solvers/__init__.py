"""`solve` and the engines behind it."""
