"""What cannot be trusted is said where it is shown: another version's proof, and a search that failed."""

import io
import math
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from tests.analysis.lines import ONE_MACHINE, bracket
from tests.lines import tight_line
from tests.solvers.faulty_engines import break_the_engines
from tests.ui.driver import open_app, press, press_key, project_of, settle, words
from tests.ui.lines import bore
from tests.ui.test_trade_offs import put_in_report, trade_offs
from tlcore import Result, log
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.analysis.known.question import LINE, Question
from tlcore.exports.report import report_html
from tlcore.exports.workbook_export import workbook_xlsx
from tlcore.model.result import SolveOptions
from tlcore.storage.project_file import dump_project, load_project

FIXTURES = Path(__file__).parents[1] / "fixtures"
FAILED = "The solver (faulty) stopped early: IndexError: a bad index."


def saved(name):
    return load_project((FIXTURES / name).read_bytes())


def cells(project):
    book = openpyxl.load_workbook(io.BytesIO(workbook_xlsx(project)))
    return {sheet.title: " ".join(str(cell) for row in sheet.values for cell in row) for sheet in book}


def test_a_saved_false_proof_is_not_diagnosed_and_solve_finds_the_layout():
    app = open_app(saved("saved-false-proof.json"))
    assert "An earlier version of the search proved this: no layout meets these settings." in words(app)
    assert "Solve checks it again." in words(app) and "would help" not in words(app)
    assert project_of(press(app, "Solve")).evaluation.admissible
    assert "Proven best" in words(app) and "earlier version" not in words(app)


@pytest.mark.parametrize("page", ["design", "tasks", "rules", "trade_offs"])
def test_every_page_says_whose_proof_it_shows(page):
    project = replace(saved("project-version-2.json"), draft=None)
    assert "earlier version" in words(open_app(project, page))


def test_so_do_the_report_and_the_workbook():
    project = saved("project-version-2.json")
    assert b"Proven best, by an earlier version" in report_html(project)
    assert "Solve checks it again." in cells(project)["Summary"]
    assert "Running the curve checks it again." in cells(project)["Alternatives"]


@pytest.fixture
def hard(monkeypatch):
    break_the_engines(monkeypatch)
    return Project(
        "Hard", tight_line(30).replace(machine_cost=10), options=SolveOptions("linf", time_limit=60)
    )


def test_a_failed_engine_is_named_on_the_design_page_and_in_its_exports(hard):
    app = open_app(hard)
    assert FAILED in words(app) and str(log.log_path()) in words(app)
    project = load_project(dump_project(project_of(app)))
    assert FAILED in report_html(project).decode() and FAILED in cells(project)["Summary"]


@pytest.mark.parametrize("kind", ["Machines", "Machines and cycle time", "Price of margin", "New heads"])
def test_and_beside_a_curve_until_that_is_run_again(monkeypatch, kind):
    problem = bracket(2).problem.replace(machine_cost=10)
    unproven = Design(problem, Result("feasible", "linf", Fraction(3, 2), math.inf, ONE_MACHINE))
    search = Solver.search

    def search_and_fail_once(solver, *arguments):
        monkeypatch.setattr(Solver, "search", search)
        with monkeypatch.context() as patch:
            break_the_engines(patch)
            solver.for_other(tight_line(30)).search(tight_line(30), "linf", 60)
        return search(solver, *arguments)

    monkeypatch.setattr(Solver, "search", search_and_fail_once)
    app = trade_offs(bracket(problem=problem, solved=unproven, today=ONE_MACHINE), curve_kind=kind)
    assert FAILED in words(app)
    project = load_project(dump_project(project_of(put_in_report(app))))
    assert FAILED in report_html(project).decode() and FAILED in cells(project)["Alternatives"]
    assert FAILED not in words(press_key(app, "run_curve"))


def test_and_when_a_price_is_asked_for(hard):
    assert FAILED in words(open_app(replace(hard, asked=Question(LINE))))


def test_and_in_the_diagnosis(hard):
    problem = hard.problem.replace(machines=2)
    design = Design(problem, Result("infeasible", "linf"))
    assert FAILED in words(open_app(replace(hard, problem=problem, solved=design)))


def test_a_job_that_fails_leaves_its_traceback_in_the_log_alone(monkeypatch):
    app = open_app(bore())
    monkeypatch.setattr(Solver, "search", lambda *_: 1 / 0)
    said = words(settle(press(app, "Solve")))
    assert str(log.log_path()) in said and "ZeroDivisionError" not in said
    assert "ZeroDivisionError" in log.log_path().read_text("utf-8")


def test_so_does_a_page(monkeypatch):
    app = open_app(bore())
    monkeypatch.setattr("tlcore.ui.design.tables.draw", lambda *_: 1 / 0)
    assert f"This page failed. The details are in the log, {log.log_path()}." in words(app.run())
    assert "ZeroDivisionError" in log.log_path().read_text("utf-8")
