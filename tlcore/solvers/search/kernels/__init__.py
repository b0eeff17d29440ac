"""The inner loops, which Numba compiles. docs/adding-a-rule.md is the guide to them.

A *plan* puts every item into a block and every block on a machine. A *weight* is a share of a machine, in parts of
FULL; the weights of the blocks on one machine add up to FULL at most.
"""
