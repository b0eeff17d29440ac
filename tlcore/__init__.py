"""Robust design of machining transfer lines. The names below are the public interface."""

from tlcore.errors import InputError
from tlcore.evaluation import evaluate
from tlcore.layout import Layout
from tlcore.problem import Problem
from tlcore.result import Result
from tlcore.solvers.api import solve
from tlcore.tasks import Rule, Task

__all__ = ["InputError", "Layout", "Problem", "Result", "Rule", "Task", "evaluate", "solve"]
