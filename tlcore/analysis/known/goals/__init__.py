"""The questions that a design can answer, a class for each. Every status and bound is read from here."""

from tlcore.analysis.known.goals.cheapest import LowestCost
from tlcore.analysis.known.goals.goal import Goal
from tlcore.analysis.known.goals.margin import MOST_MARGIN, ByHand, Chosen, FewChanges, MostMargin
from tlcore.analysis.known.goals.rebuilding import CheapestRebuild, RebuiltByHand

__all__ = [
    "MOST_MARGIN",
    "ByHand",
    "CheapestRebuild",
    "Chosen",
    "FewChanges",
    "Goal",
    "LowestCost",
    "MostMargin",
    "RebuiltByHand",
]
