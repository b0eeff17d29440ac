"""A task's name and id are labels: changing them costs no proof, and shows everywhere."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from tests.analysis.lines import bracket
from tests.ui.driver import open_app, words
from tlcore import Layout, Rule
from tlcore.analysis.asking import studies
from tlcore.analysis.asking.answering import answer
from tlcore.analysis.asking.prices import PRICE
from tlcore.analysis.asking.rebuilding import CHANGES
from tlcore.analysis.asking.recording import recorded, with_solved
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.sweeps import MACHINES
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.designs import designs, measured
from tlcore.analysis.known.goals import FewChanges, LowestCost
from tlcore.analysis.known.project import Origin, known_of
from tlcore.analysis.revising.revision import revise
from tlcore.exports.report import report_html
from tlcore.storage.project_file import dump_project, load_project
from tlcore.ui.tasks import edits
from tlcore.ui.tasks.sheet import DraftSheet

PART = bracket(2).problem
PART = PART.replace(arcs=PART.arcs[::-1], rules=[Rule("same_machine", ["1", "2"])], machine_cost=1000)
TODAY = Layout([[["1", "2"], ["3", "4", "gone"]]])


@cache
def worked_on():
    """With a proof of each question, and every kind of curve."""
    project = bracket(problem=PART, solved=None, today=TODAY)
    solver = Solver(known_of(project))
    goals = {"Cheap": LowestCost(Fraction(1)), "Kept": FewChanges(Rebuild(TODAY, 0))}
    saved = tuple(replace(answer(solver, PART, "linf", 600, goal), name=name) for name, goal in goals.items())
    project = with_solved(replace(project, scenarios=saved), answer(solver, PART, "linf", 600), solver.known)
    for study in (MACHINES.study(project, [1, 2]), PRICE.study(project), CHANGES.study(project, 1)):
        study = studies.run(project, study, solver)
        project = recorded(project, solver.known, study)
    return project


def typed(project, row, **cells):
    rows = list(edits.shown_rows(project))
    sheet = DraftSheet.of(tuple(rows))
    rows[row] = replace(rows[row], **cells)
    sheet, renames = sheet.revised(tuple(rows))
    return replace(project, **edits.changes(project, sheet.rows, renames))


def proofs(project):
    shown = [each for each in designs(project).values() if each.name != "Today's line"]
    return [each.title for each in shown], [curve.table("s") for curve in studies.worked_out(project)]


@pytest.mark.parametrize(
    ("cells", "label"),
    [({"name": "Ream"}, "2 Ream"), ({"id": "20"}, "20 Bore"), ({"id": "gone"}, "gone Bore")],
)
def test_a_rename_keeps_every_proof_and_shows_in_every_design(cells, label):
    renamed = typed(worked_on(), 1, **cells)
    titles, curves = proofs(worked_on())
    assert (titles, len(curves)) == (["Proven best", "Proven cheapest", "Proven best with no change"], 3)
    for project in (renamed, load_project(dump_project(renamed))):
        assert (proofs(project), project.is_stale) == ((titles, curves), False)
        assert {design.problem.tasks[1].label for design in designs(project).values()} == {label}
        assert all(measured(design).admissible for design in (project.design, *project.scenarios))
        assert b"2 Bore" not in report_html(project)


def test_the_design_page_stays_current():
    app = open_app(typed(worked_on(), 1, name="Ream"))
    assert "Proven best" in words(app) and "Out of date" not in words(app)
    assert "2 Ream" in " ".join(frame.value.to_string() for frame in app.dataframe)


def test_a_result_for_earlier_times_takes_the_new_name_and_stays_out_of_date():
    project = typed(typed(worked_on(), 0, time="5"), 1, name="Ream")
    assert (project.is_stale, project.design.problem.tasks[1].name) == (True, "Ream")
    assert known_of(project).bounds == ()


def test_a_scenario_in_which_the_id_is_another_task_is_left_alone():
    other = bracket(names=("Mill", "Wash", "Drill", "Tap")).solved
    project = typed(typed(replace(worked_on(), scenarios=(other,)), 1, name="Ream"), 1, id="20")
    assert project.scenarios == (other,)


def test_a_name_from_a_revised_sheet_keeps_the_proofs_too():
    project = replace(worked_on(), today=None)
    tasks = tuple(replace(task, name=task.name.upper()) for task in PART.tasks)
    revised = revise(project, Origin("new.csv", tasks, PART.arcs)).project
    assert (proofs(revised), revised.is_stale) == (proofs(project), False)
    assert revised.evaluation.problem.tasks == tasks


def test_a_solve_that_ends_after_the_rename_is_current():
    project = typed(replace(worked_on(), solved=None), 1, name="Ream")
    project = with_solved(project, worked_on().solved, known_of(worked_on()))
    assert (project.is_stale, project.design.problem.tasks[1].name) == (False, "Ream")
