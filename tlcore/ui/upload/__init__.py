"""Opening a user's file, and showing how it was read."""
