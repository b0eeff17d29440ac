"""Frozen data, admissibility, the exact evaluator, and its findings in plain words."""
