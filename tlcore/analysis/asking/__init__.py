"""Questions that take several solves, and the one way in to solving."""
