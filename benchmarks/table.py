"""Measurements as Markdown."""

from collections.abc import Mapping, Sequence
from statistics import mean, median

from benchmarks.measurement import Measurement
from tlcore.model.quantities import Radius, show


def run_line(method: str, run: Measurement) -> str:
    result = run.result
    faults = "".join(f"  WRONG: {fault}" for fault in run.faults())
    answer = f"radius {_number(result.radius):<9}bound {_number(result.bound):<9}listed {_number(run.case.radius):<9}"
    if run.case.delay is not None:
        answer = f"cost {_number(result.cost):<11}bound {_number(result.cost_bound):<11}"
        answer += f"listed {_number(run.case.cost):<11}"
    return (
        f"{run.case.name:<28}{method:<7}{result.status:<11}{answer}"
        f"share {run.share or run.cost_share or 0:<6.3f} gap {run.gap or 0:<6.3f}"
        f"{run.seconds:6.2f} s {run.megabytes:5.0f} MB  {result.found_by or '-'}, {result.proved_by or '-'}{faults}"
    )


def summary_table(runs_by_method: Mapping[str, Sequence[Measurement]]) -> str:
    rows = [{"Method": method} | _summary(runs) for method, runs in runs_by_method.items()]
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(list(row.values()) for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _summary(runs: Sequence[Measurement]) -> dict[str, str]:
    seconds = [run.seconds for run in runs]
    shares = [run.share for run in runs if run.share is not None]
    gaps = [run.gap for run in runs if run.gap is not None]
    settled = [run for run in runs if run.case.status in ("optimal", "infeasible")]
    return {
        "Proven": f"{sum(run.proven for run in runs)} of {len(runs)}",
        "Of the listed proofs": f"{sum(run.proven for run in settled)} of {len(settled)}",
        "No layout": str(sum(run.result.status == "unknown" for run in runs)),
        "Reach the listed radius": f"{sum(share >= 1 for share in shares)} of {len(shares)}",
        "Bound above the listed": str(sum(run.bound_is_looser for run in runs)),
        "Mean share": f"{mean(shares):.1%}" if shares else "-",
        "Least share": f"{min(shares):.1%}" if shares else "-",
        **_costs(runs),
        "Median gap": f"{median(gaps):.3f}" if gaps else "-",
        "Worst gap": f"{max(gaps):.3f}" if gaps else "-",
        "Time in all": f"{sum(seconds):.1f} s",
        "Median": f"{median(seconds):.2f} s",
        "Slowest": f"{max(seconds):.2f} s",
        "Latest first layout": f"{max(run.first_layout or 0 for run in runs):.2f} s",
        "Peak memory": f"{max(run.megabytes for run in runs):.0f} MB",
        "Wrong": str(sum(any(run.faults()) for run in runs)),
    }


def _costs(runs: Sequence[Measurement]) -> dict[str, str]:
    """For a suite that lists costs."""
    listed = [run for run in runs if run.case.cost is not None]
    shares = [run.cost_share for run in listed if run.cost_share is not None]
    gaps = [run.gap for run in listed if run.gap is not None]
    columns = {
        "Mean share of the listed cost": f"{mean(shares):.1%}" if shares else "-",
        "Most": f"{max(shares):.1%}" if shares else "-",
        "Worst cost over its bound": f"{max(gaps):.3f}" if gaps else "-",
    }
    return columns if listed else {}


def _number(value: Radius | None) -> str:
    return "-" if value is None else show(value)
