import math
from fractions import Fraction

import pytest

from tests.analysis.real_lines import HOUSING, housing
from tests.lines import FIG_2, FIG_2_LAYOUT
from tlcore import Layout, Limit, Problem, Task, evaluate
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import LowestCost
from tlcore.model import summary
from tlcore.model.result import Result


@pytest.mark.parametrize(
    ("norm", "reason"),
    [
        ("l1", "It has 2 s idle, and task 1 has no save time."),
        ("linf", "It has 2 s idle plus 1 s of save time, shared by 2 heads that all take longer."),
    ],
)
def test_why_fig_2_binds(norm, reason):
    sentence = summary.binding_sentence(evaluate(FIG_2, FIG_2_LAYOUT), norm, "s")
    assert sentence == f"Machine 1 gives way first. {reason}"


def test_machines_that_tie_are_all_named():
    problem = Problem([Task("a", 5, True), Task("b", 5, True)], (), 5, 2, 1)
    sentence = summary.binding_sentence(evaluate(problem, Layout([[["a"]], [["b"]]])), "l1", "s")
    assert sentence.startswith("Machines 1 and 2 give way together. Machine 1 has no idle time")


def test_a_guarantee_is_rounded_down_and_a_bound_up():
    assert "0.666 min late" in summary.radius_sentence(Fraction(2, 3), "linf", "min")
    result = Result("feasible", "l1", Fraction(1), Fraction(4, 3))
    assert "cannot pass 1.334 s" in summary.margin_proof(result, "s")


def test_only_a_proof_is_called_one():
    for result in (Result("feasible", "l1", Fraction(1), math.inf, proved_by="CBC"), Result("unknown", "l1")):
        assert "proven by" not in summary.solver_sentence(result).lower()
        assert "may" in summary.margin_proof(result, "s")


@pytest.mark.parametrize(
    ("finder", "sentence"),
    [("CBC", "Found and proven by CBC"), ("search", "Found by the exact search, proven by CBC")],
)
def test_the_finder_and_the_prover_are_named(finder, sentence):
    result = Result("optimal", "l1", seconds=0.5, found_by=finder, proved_by="CBC")
    assert summary.solver_sentence(result) == f"{sentence} in 0.5 s."


def test_a_long_list_is_cut_short():
    assert summary.listed(range(1, 12), most=3) == "1, 2 and 9 more"


def two_faces(cycle_time, **settings):
    """At their worst the machines need 11 s and 14 s. The second has more idle time, but the wider spread."""
    tasks = [
        Task("a", 10, True, "Mill", spread=1, traits={"Face": "Top", "Process": "Milling", "Tool": "T1"}),
        Task("b", 6, True, "Drill", spread=8, traits={"Face": "Side", "Process": "Drilling"}),
        Task("c", 7, name="Spot", traits={"Face": "Top"}),
    ]
    return evaluate(Problem(tasks, (), cycle_time, 2, 2, **settings), Layout([[["a"]], [["b", "c"]]]))


@pytest.mark.parametrize(
    ("cycle_time", "outcome", "reason"),
    [
        (
            15,
            "keeps its pace with every task at its worst (112.5 %",
            "2 gives way first. It has 1 s to spare",
        ),
        (14, "keeps its pace with every task at its worst (100 %", "2 gives way first. It has no time to"),
        (
            12,
            "falls short with every task at its worst (only 75 %",
            "2 gives way first. It overruns by 2 s with",
        ),
        (10.5, "(only 50 %", "1 gives way first. Machines 1 and 2 overrun by up to 3.5 s with"),
    ],
)
def test_spreads_say_whether_the_line_holds_and_by_how_much_it_misses(cycle_time, outcome, reason):
    said = summary.verdict(two_faces(cycle_time), "spread", "s")
    assert f"{outcome} of the spreads)." in said
    assert reason in said


def test_spreads_are_reported_under_any_measure():
    line = two_faces(15)
    said = Design(line.problem, Result("optimal", "l1", 5, 5, line.layout)).sentences("s")
    assert [sentence[:14] for sentence in said[:3]] == ["Delays may add", "The line keeps", "Each uncertain"]


def test_an_overload_has_its_unit():
    assert summary.verdict(two_faces(9.5), "spread", "min") == "Machine 1 overruns the cycle time by 0.5 min."


def test_a_cheapest_line_is_not_said_to_absorb_the_most():
    def design(status, cost_bound):
        result = Result(status, "l1", 5, math.inf, FIG_2_LAYOUT, cost=Fraction(9000), cost_bound=cost_bound)
        return Design(FIG_2, result, LowestCost(Fraction(4)))

    proven, open_ = design("optimal", Fraction(9000)), design("feasible", Fraction(15001, 2))
    assert (proven.title, proven.has_most_margin) == ("Proven cheapest", False)
    assert proven.proof("s") == "No cheaper line with these settings absorbs 4 s or more."
    assert open_.proof("s").endswith("but none under 7,500.50.")
    assert not summary.within_rounding(open_.result)


def test_cost_is_mentioned_only_with_prices():
    assert "cost" not in summary.size_sentence(two_faces(15))
    assert summary.size_sentence(two_faces(15, machine_cost=1000, block_cost=50)).endswith("cost 2,100.")


def test_no_time_is_given_for_work_that_took_none():
    assert summary.solver_sentence(Result("feasible", "l1", found_by="hand")) == "Arranged by hand."
    assert summary.solver_sentence(Result("feasible", "l1", found_by="CBC", seconds=0.004)) == "Found by CBC."
    assert summary.solver_sentence(Result("feasible", "l1")) == ""


def test_heads_are_named_by_the_traits_that_matter():
    free, limited = two_faces(15).problem, two_faces(15, limits=[Limit("Tool")]).problem
    assert summary.head_name(free, free.tasks[:1]) == "Top · Milling"
    assert summary.head_name(free, free.tasks[1:]) == "Side/Top · Drilling"
    assert summary.head_name(limited, limited.tasks) == "T1"
    assert summary.head_name(FIG_2, FIG_2.tasks) == ""


def test_the_side_and_the_variant_that_give_way_are_named():
    assert summary.binding_sentence(housing(), "linf", "s") == (
        "Machine 1 (Left, variant A) gives way first. It has 3 s idle, and task a has no save time."
    )
    assert summary.binding_sentence(housing(), "spread", "s") == (
        "Machine 1 (Left, variant A) gives way first. It has 1 s to spare with every task at its worst."
    )


def test_an_overrun_names_its_lane_and_the_cycles_that_it_has():
    line = housing(cycle_time=15)
    assert [summary.violation_text(fault, line, "s") for fault in line.violations] == [
        "Machine 1 (Left, variant B) overruns the cycle time by 4 s.",
        "Machine 2 (Top) overruns its 2 cycles by 2 s.",
        "Machine 3 overruns the cycle time by 2 s.",
    ]


def test_the_size_counts_copies_and_no_head_on_an_own_machine():
    assert (
        summary.size_sentence(housing())
        == "4 of 4 machines at 3 stations, 6 heads, 85 % efficiency, cost 410."
    )


def test_a_head_is_named_by_its_side_and_variants():
    names = [summary.head_name(HOUSING, [HOUSING.by_id[task]]) for task in ("all", "a", "wash")]
    assert names == ["Left", "Left · for A", "Own machine"]
