"""A proof by another version of the search is shown as that, and never relied on."""

import json
import shutil
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import tlcore
from tests.analysis.lines import ONE_MACHINE, TWO_MACHINES, bracket
from tlcore import Result
from tlcore.analysis.asking import studies
from tlcore.analysis.asking.answering import advise, answer
from tlcore.analysis.asking.prices import PRICE
from tlcore.analysis.asking.rebuilding import CHANGES
from tlcore.analysis.asking.recording import recorded, with_solved
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.sweeps import MACHINES
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import designs
from tlcore.analysis.known.goals import MOST_MARGIN, ByHand, Chosen, FewChanges, LowestCost
from tlcore.analysis.known.project import known_of
from tlcore.analysis.known.version import SEARCH_VERSION, digest
from tlcore.exports.csv_exports import sweep_csv
from tlcore.exports.report import report_html
from tlcore.storage import stored_known, stored_results
from tlcore.storage.project_file import dump_project, load_project

PATIENCE = 600
PART = bracket(2).problem.replace(machine_cost=1000, block_cost=50)
NOTHING_FITS = Result("infeasible", "linf", proved_by="search")
TOO_LOW = Result("optimal", "linf", Fraction(3, 2), Fraction(3, 2), ONE_MACHINE, proved_by="search")
TOO_DEAR = Result("optimal", "linf", Fraction(6), None, TWO_MACHINES, cost=2100, cost_bound=Fraction(2100))
FALSE_PROOFS = [
    Design(PART, NOTHING_FITS),
    Design(PART, TOO_LOW),
    Design(PART, TOO_DEAR, LowestCost(Fraction(0))),
    Design(PART, TOO_LOW, FewChanges(Rebuild(ONE_MACHINE, 1))),
]


def holding(design):
    """As the design, as a scenario, among the bounds, and in each kind of curve."""
    project = bracket(problem=PART, solved=design, scenarios=(replace(design, name="Kept"),))
    project = replace(project, today=ONE_MACHINE if isinstance(design.goal, FewChanges) else None)
    for study in (MACHINES.study(project, [1, 2]), PRICE.study(project), CHANGES.study(project, 1)):
        project = recorded(project, known_of(project), study)
    return project


def saved_by_another_version(project):
    with pytest.MonkeyPatch.context() as patch:
        for module in (stored_known, stored_results):
            patch.setattr(module, "SEARCH_VERSION", "0123456789ab")
        return dump_project(project)


def reopened(project):
    return load_project(saved_by_another_version(project))


def claims(project):
    return [
        [(p.result.status, p.result.radius) for p in curve.points] for curve in studies.worked_out(project)
    ]


@pytest.mark.parametrize("false", FALSE_PROOFS)
def test_no_search_is_told_what_another_version_proved(false):
    project = reopened(holding(false))
    for _ in range(2):  # saving it again does not make it this version's
        assert known_of(project).bounds == ()
        project = load_project(dump_project(project))
    result = answer(Solver(known_of(project)), PART, "linf", PATIENCE, false.goal).result
    assert result.status == "optimal"
    assert result.cost == 1100 if isinstance(false.goal, LowestCost) else result.radius == 6


@pytest.mark.parametrize("false", FALSE_PROOFS)
def test_it_opens_whole_and_says_whose_proof_it_is(false):
    project = reopened(holding(false))
    assert (project.solved.result.status, project.solved.goal) == (false.result.status, false.goal)
    assert claims(project) == claims(holding(false))
    assert project.design.title.endswith(" an earlier version")
    assert "An earlier version of the search proved this: " in report_html(project).decode()
    assert not any(each.proven for each in designs(project).values() if each.name == "Kept")
    assert any(curve.cautions for curve in studies.worked_out(project))
    assert b"Running the curve checks it again." in report_html(project)


@pytest.mark.parametrize("false", FALSE_PROOFS)
def test_this_versions_own_proofs_are_kept(false):
    project = load_project(dump_project(holding(false)))
    assert project.design.proven and project.known == holding(false).known
    assert not any(curve.cautions for curve in studies.worked_out(project))


@pytest.mark.parametrize("false", FALSE_PROOFS[:2])
def test_a_fresh_result_replaces_it_everywhere(false):
    project = reopened(holding(false))
    solver = Solver(known_of(project))
    project = with_solved(project, answer(solver, PART, "linf", PATIENCE), solver.known)
    assert (project.design.title, project.design.result.radius, project.known.inherited) == (
        "Proven best",
        6,
        (),
    )
    assert not any(each.inherited for each in designs(project).values())
    assert {each.result.radius for each in designs(project).values() if each.has_most_margin} == {6}


def test_a_search_that_proves_nothing_replaces_it_too(monkeypatch):
    project = reopened(holding(Design(PART, TOO_LOW)))
    unproven = replace(TOO_LOW, status="feasible", bound=Fraction(9), proved_by=None)
    monkeypatch.setattr("tlcore.solvers.api.improve", lambda *_, **__: unproven)
    solver = Solver(known_of(project))
    project = with_solved(project, answer(solver, PART, "linf", PATIENCE), solver.known)
    assert (project.design.title, claims(project)[0][1]) == ("Best found, not proven", ("feasible", 1.5))


def test_a_curve_checks_it_again_and_the_design_follows():
    project = reopened(holding(Design(PART, NOTHING_FITS)))
    assert b"infeasible,,,,,0.0,an earlier version" in sweep_csv(studies.worked_out(project)[0].points)
    solver = Solver(known_of(project))
    project = recorded(project, solver.known, study := MACHINES.study(project, [1, 2]))
    study = studies.run(project, study, solver)
    project = recorded(project, solver.known, study)
    assert studies.curve_of(project, study, known_of(project)).cautions == ()
    assert (claims(project)[-1], project.design.title) == ([("optimal", 1.5), ("optimal", 6)], "Proven best")


def test_the_diagnosis_does_not_build_on_it():
    project = reopened(holding(Design(PART, NOTHING_FITS)))
    tight = Design(PART.replace(machines=1, cycle_time=8), NOTHING_FITS)
    advice = advise(Solver(known_of(project)), tight, PATIENCE)
    assert [remedy.label for each in advice for remedy in each.remedies] == [
        "Use 2 machines",
        "Use a cycle time of 9",
    ]


def test_a_stamp_that_is_copied_onto_a_claim_is_not_believed():
    document = json.loads(saved_by_another_version(holding(Design(PART, NOTHING_FITS))))
    for place in (document["known"], document["solved"]["result"], document["scenarios"][0]["result"]):
        place["search"] = SEARCH_VERSION
    project = load_project(json.dumps(document).encode())
    assert MOST_MARGIN.answer(known_of(project), PART, "linf").status == "unknown"


@pytest.mark.parametrize(
    ("found_by", "goal"), [("choice", Chosen()), ("hand", ByHand()), ("CBC", MOST_MARGIN)]
)
def test_a_file_that_names_no_question_keeps_its_meaning(found_by, goal):
    result = replace(TOO_LOW, found_by=found_by, notes=("It is proven.",))
    design = reopened(bracket(problem=PART, solved=Design(PART, result))).design
    assert (design.goal, design.notes) == (goal, ("From an earlier version: It is proven.",))


@pytest.mark.parametrize(
    ("source", "counts"),
    [
        ("solvers/bounds.py", True),
        ("solvers/search/kernels/new.py", True),
        ("model/evaluation.py", True),
        ("analysis/known/claims.py", True),
        ("ui/text.py", False),
    ],
)
def test_the_version_follows_the_sources_that_prove_and_not_their_line_ends(tmp_path, source, counts):
    package = tmp_path / "tlcore"
    shutil.copytree(Path(tlcore.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    for path in package.rglob("*.py"):
        path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert digest(package) == SEARCH_VERSION
    with (package / source).open("a") as file:
        file.write("MENDED = True")
    assert (digest(package) != SEARCH_VERSION) == counts
