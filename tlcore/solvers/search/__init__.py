"""Our own search, block by block: beams that find plans, and exhaustive runs that prove."""
