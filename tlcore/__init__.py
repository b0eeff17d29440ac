"""Robust design of machining transfer lines. The names below are the public interface."""

from tlcore.analysis.asking.library import cheapest, solve
from tlcore.model.errors import InputError
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.result import Result
from tlcore.model.tasks import Rule, Task
from tlcore.model.traits import Limit

__all__ = [
    "InputError",
    "Layout",
    "Limit",
    "Problem",
    "Result",
    "Rule",
    "Task",
    "cheapest",
    "evaluate",
    "solve",
]
