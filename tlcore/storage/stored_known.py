"""The layouts and bounds found for a part, in a project file. Bounds count only if nothing was edited."""

import hashlib
import json
from fractions import Fraction
from itertools import starmap, zip_longest
from typing import Any

from tlcore.analysis.known.claims import Bound, CostCap, Rebuild, Scope
from tlcore.analysis.known.judge import Judge
from tlcore.analysis.known.known import Found, Known, Study
from tlcore.analysis.known.version import SEARCH_VERSION
from tlcore.model.errors import InputError
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import exact
from tlcore.storage.stored_layouts import layout_of, layout_to_json
from tlcore.storage.stored_problems import version_3_facts

# The earliest files have only the first two.
_CLAIMS = ("bounds", "studies", "search", "inherited", "warnings", "terms")


def known_to_json(known: Known | None, problem: Problem) -> dict[str, Any] | None:
    """`problem` is the project's own. None if there is nothing to keep."""
    known = known and known.carried_to(problem)
    if known is None or not (known.layouts or known.bounds or known.inherited or known.studies):
        return None
    claims = {
        "bounds": list(map(_bound_to_json, known.bounds)),
        "studies": [
            [study.basis, *([name, *map(str, values)] for name, values in study.axes)]
            for study in known.studies
        ],
        "search": SEARCH_VERSION,
        "inherited": list(map(_bound_to_json, known.inherited)),
        "warnings": [list(study.warnings) for study in known.studies],
        "terms": [
            [None if each.target is None else str(each.target), each.reported] for each in known.studies
        ],
    }
    layouts = [[each.found_by, f"{each.seconds:.3f}", layout_to_json(each.layout)] for each in known.layouts]
    return {"layouts": layouts, **claims, "checksum": _checksum(problem, claims)}


def known_from_json(value: Any, problem: Problem) -> Known | None:
    """All of it can be found again, so damage here never keeps a project from opening."""
    try:
        layouts = tuple(
            Found(layout_of(stations, ""), by and str(by), float(exact(seconds, "")))
            for by, seconds, stations in value["layouts"]
        )
        if value["checksum"] != _checksum(problem, value):
            return Known(Judge(problem), layouts)
        bounds, inherited = (tuple(map(_bound, value.get(key, ()))) for key in ("bounds", "inherited"))
        if value.get("search") != SEARCH_VERSION:
            bounds, inherited = (), (*inherited, *bounds)
        studies = zip_longest(
            value["studies"], value.get("warnings", ()), value.get("terms", ()), fillvalue=()
        )
        return Known(Judge(problem), layouts, bounds, tuple(starmap(_study, studies)), inherited)
    except (InputError, LookupError, TypeError, ValueError):
        return None


def _study(stored: list[Any], warnings: list[str], terms: list[Any]) -> Study:
    """In files that do not say, every curve went into the report."""
    (basis, *axes), (target, reported) = stored, terms or (None, True)
    values = tuple((name, tuple(map(Fraction, values))) for name, *values in axes)
    return Study(values, basis, tuple(warnings), target and Fraction(target), reported)


def _bound_to_json(bound: Bound) -> list[Any]:
    scope, rebuild = bound.scope, bound.scope.rebuild
    return [
        *(bound.norm, str(bound.radius), bound.missed, bound.proved_by, f"{bound.seconds:.3f}"),
        *(scope.machines, str(scope.cycle_time), scope.max_tasks_per_block),
        rebuild and [_as_read(rebuild.today), rebuild.most],
        scope.budget and _budget_to_json(scope.budget),
    ]


def _as_read(layout: Layout) -> Any:
    """With lists for tuples, as the checksum will read it."""
    return json.loads(json.dumps(layout_to_json(layout)))


def _budget_to_json(cap: CostCap) -> list[Any]:
    amounts = map(str, (cap.machine_cost, cap.block_cost, cap.below))
    return [*amounts, *([_as_read(cap.today)] if cap.today else [])]


def _budget(machine_cost: str, block_cost: str, below: str, today: Any = None) -> CostCap:
    line = None if today is None else layout_of(today, "")
    return CostCap(Fraction(machine_cost), Fraction(block_cost), line, Fraction(below))


def _bound(stored: list[Any]) -> Bound:
    norm, radius, missed, proved_by, seconds, machines, cycle_time, block_size, rebuild, budget = stored
    scope = Scope(
        machines,
        Fraction(cycle_time),
        block_size,
        rebuild and Rebuild(layout_of(rebuild[0], ""), rebuild[1]),
        budget and _budget(*budget),
    )
    return Bound(scope, norm, Fraction(radius), missed, proved_by, float(seconds))


def _checksum(problem: Problem, claims: dict[str, Any]) -> str:
    """Ties the claims to the part. It detects edits; it is not a signature."""
    facts = (
        [
            (t.id, str(t.time), t.uncertain, t.machines, str(t.spread), sorted(t.traits.items()))
            for t in problem.tasks
        ],
        problem.arcs,
        [(rule.kind, rule.tasks) for rule in problem.rules],
        [(limit.trait, limit.per, limit.most) for limit in problem.limits],
        (problem.strict_precedence, problem.max_blocks_per_machine),
        (str(problem.block_overhead), str(problem.machine_overhead)),
        *version_3_facts(problem),
        *(claims[key] for key in _CLAIMS if key in claims),
    )
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]
