"""All that the rest of the product asks of the solvers."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from threading import Event

from tlcore.model.changes import without_gone_tasks
from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius, exact
from tlcore.model.result import MAX_TIME_LIMIT, Result, SolveOptions
from tlcore.model.tasks import Task
from tlcore.solvers import engines
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.milp.export import check_writable, lp_legend
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.portfolio import Portfolio
from tlcore.solvers.processes.messages import Engine
from tlcore.solvers.questions import Cheapest, MostRobust
from tlcore.solvers.run import run
from tlcore.solvers.stopping import Deadline
from tlcore.solvers.verification import VerifiedIncumbent

OnProgress = Callable[[Result], None] | None


def improve(
    problem: Problem,
    options: SolveOptions,
    *,
    start: Layout | None = None,
    bound: Radius | None = None,
    on_progress: OnProgress = None,
    stop: Event | None = None,
    today: Layout | None = None,
    max_changes: int | None = None,
) -> Result:
    """One search for the largest radius, from a layout and a bound that are in hand. See `tlcore.solve`."""
    problem.check_norm(options.norm)
    max_changes = checked_changes(today, max_changes)
    engines.check_method(options.method, problem, options.norm, {"a cap on changes": max_changes is not None})
    question = MostRobust(problem, options.norm, today, max_changes)
    starts = [question.encoding.today if max_changes is not None else today, start]
    return run(question, options, starts, bound and question.encoding.on_grid(bound), on_progress, stop)


def cheapest(
    problem: Problem,
    delay: Fraction,
    options: SolveOptions,
    *,
    start: Layout | None = None,
    on_progress: OnProgress = None,
    stop: Event | None = None,
    today: Layout | None = None,
) -> Result:
    """One search for the layout of least cost that absorbs the delay; with `today`, for its cheapest rebuild."""
    problem.check_norm(options.norm)
    check_today(today)
    engines.check_method(options.method, problem, options.norm, {"costs": True})
    question = Cheapest(problem, options.norm, delay, today=today)
    starts = [today and without_gone_tasks(problem, today), start]
    return run(question, options, starts, None, on_progress, stop)


def reach(problem: Problem, norm: str, delay: Fraction, seconds: float, stop: Event | None = None) -> Result:
    """Look for any layout with a radius of `delay` or more."""
    problem.check_norm(norm)
    question = Cheapest(problem, norm, delay, heeded=False)
    return run(question, SolveOptions(norm, "auto", max(seconds, 0.01)), stop=stop)


def lp_text(problem: Problem, norm: str, stop: Event | None = None) -> str:
    """The MILP in the LP format, for any other solver. Its optimum is the stability radius."""
    problem.check_norm(norm)
    engines.require_cbc("The model file")
    encoding = Encoding(problem, norm)
    check_writable(encoding)
    portfolio = _run_alone(engines.LpWriter(float(encoding.step)), encoding, stop or Event())
    if portfolio.text is None:
        raise InputError(*portfolio.incumbent.notes or ["The model file was stopped before it was written."])
    return "\n".join([*lp_legend(encoding), portfolio.text])


def warm_up() -> bool:
    """Have the search compiled and loaded ahead of the first solve. Returns whether that worked."""
    problem = Problem([Task("1", 1)], [], cycle_time=1, machines=1, max_tasks_per_block=1)
    return not _run_alone(engines.KernelLoader(), Encoding(problem, "l1"), Event()).incumbent.notes


def _run_alone(engine: Engine, encoding: Encoding, stop: Event) -> Portfolio:
    objective = MostDelay(encoding.line)
    incumbent = VerifiedIncumbent(encoding, objective, objective.highest)
    return Portfolio(incumbent, Deadline(MAX_TIME_LIMIT, stop.is_set)).run([engine])


def checked_changes(today: Layout | None, max_changes: object) -> int | None:
    if max_changes is None:
        _check_type(today)
        return None
    most = exact(max_changes, "The most changed heads")
    if most.denominator != 1 or most < 0:
        raise InputError(f"The most changed heads is {quoted(max_changes)}. Give a whole number, 0 or more.")
    if today is None:
        raise InputError(
            "A cap on changed heads needs today's layout to count them from. Give that layout, or leave the cap out."
        )
    check_today(today)
    return int(most)


def _check_type(today: object) -> None:
    if today is not None and not isinstance(today, Layout):
        raise InputError(f"Today's layout is {quoted(today)}. Give a Layout.")


def check_today(today: Layout | None) -> None:
    _check_type(today)
    machines = today.machines if today else ()
    placed = Counter(task for machine in machines for block in machine for task in block)
    if repeated := [task for task, times in placed.items() if times > 1]:
        raise InputError(
            f"Today's layout holds task {quoted(repeated[0])} more than once. Keep one of its places."
        )
