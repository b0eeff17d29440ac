"""The choice beside Solve. The bracket absorbs 1.5 s on one machine for 1,100, and 6 s on two for 2,100."""

from dataclasses import replace

import pytest

from tests.analysis.lines import ONE_MACHINE, TWO_MACHINES, bracket
from tests.ui.driver import field, open_app, press, press_key, project_of, settle, words
from tlcore.analysis.known.project import Aside
from tlcore.analysis.known.question import LINE, MARGIN, REBUILD, Question
from tlcore.model.request import Request
from tlcore.model.result import SolveOptions
from tlcore.storage.project_file import dump_project, load_project


def priced(**changes):
    problem = bracket().problem.replace(machine_cost=1000, block_cost=50)
    options, request = SolveOptions("linf", time_limit=100), Request(currency="EUR")
    return open_app(bracket(problem=problem, options=options, request=request, **changes))


def enter(app, **values):
    for name, value in values.items():
        field(app, name).set_value(value)
        settle(app)
    return app


def solved(app, **values):
    return press_key(enter(app, **values), "solve")


def labels(app):
    return [each.label for each in (*app.sidebar.selectbox, *app.sidebar.text_input)]


def test_a_plain_list_is_asked_no_question():
    assert not {"Solve for", "Size (s)", "New heads", "Machines, at most"} & {*labels(open_app(bracket()))}
    assert field(priced(), "question").value == MARGIN


def test_the_cheapest_line_takes_the_machines_that_it_needs_and_undo_gives_the_old_number_back():
    app = solved(priced(), question=LINE, delay_linf="2")
    project = load_project(dump_project(project_of(app)))
    assert (project.design.price, project.design.title, project.is_stale) == (2100, "Proven cheapest", False)
    assert (project.problem.machines, project.design.result.radius) == (2, 6)
    assert field(app, "most_machines").value == ""
    assert project_of(press_key(press_key(app, "undo"), "undo")).problem.machines == 1


def test_a_limit_on_the_machines_is_kept_and_the_remedy_lifts_it():
    app = solved(priced(), question=LINE, delay_linf="2", most_machines="1")
    assert "The most that a line absorbs is 1.5 s" in words(app)
    project = project_of(press(app, "Use 2 machines"))
    assert (project.design.price, field(app, "most_machines").value) == (2100, "2")


def test_a_delay_that_no_number_of_machines_absorbs_has_a_remedy():
    app = solved(priced(), question=LINE, delay_linf="7")
    assert "however many machines it has" in words(app)
    project = project_of(press(app, "Use a cycle time of 13 s"))
    assert (project.design.price, project.problem.machines) == (2100, 2)


@pytest.mark.parametrize(
    "edit", [{"question": MARGIN}, {"delay_linf": "1"}, {"machine_cost": 9.0}, {"most_machines": "2"}]
)
def test_a_price_is_out_of_date_when_its_question_or_the_prices_change(edit):
    app = enter(solved(priced(), question=LINE, delay_linf="2"), **edit)
    assert "Out of date" in words(app)
    assert load_project(dump_project(project_of(app))).is_stale
    assert not project_of(press_key(app, "undo")).is_stale


def test_a_rebuild_starts_from_the_layout_in_hand_and_pays_only_for_what_that_lacks():
    app = solved(priced(), question=REBUILD, delay_linf="2")
    project = load_project(dump_project(project_of(app)))
    assert (project.today, project.design.price, project.design.evaluation.cost) == (ONE_MACHINE, 1050, 2100)
    assert (project.design.title, project.is_stale) == ("Proven cheapest", False)
    assert replace(project, today=project.solved_layout).is_stale
    assert project_of(solved(app, delay_linf="1")).design.price == 0


def test_a_rebuild_is_compared_at_its_own_price():
    app = solved(priced(), question=REBUILD, delay_linf="2")
    app.session_state["trade_offs_view"] = "Scenarios"
    figures = settle(app.switch_page("pages/trade_offs.py")).dataframe[0].value.to_numpy().tolist()
    assert figures[-2] == ["Price of the rebuild", "–", "1,050 EUR"]


def test_a_line_today_is_never_replaced_by_the_layout_in_hand():
    app = enter(priced(today=TWO_MACHINES), question=REBUILD)
    assert project_of(app).today == TWO_MACHINES
    assert "line of 2 machines" in app.toast[0].value


def test_a_cap_on_new_heads_can_be_changed_and_lifted():
    app = solved(open_app(bracket(2, today=ONE_MACHINE, asked=Question(most_heads=3))), most_heads="0")
    assert project_of(app).design.title == "Proven best with no change"
    assert project_of(solved(app, most_heads="")).design.result.radius == 6


def test_a_variant_that_is_left_out_is_named_beside_solve():
    assert "Without variant C" in words(open_app(bracket(aside=Aside(("C",), bracket().problem))))


def test_each_measure_keeps_its_own_delay():
    app = enter(priced(), question=LINE, delay_linf="2", norm="relative")
    assert field(app, "delay_relative").value == "10"
    assert field(enter(app, norm="linf"), "delay_linf").value == "2"


@pytest.mark.parametrize(
    "typed", [{"delay_linf": "soon"}, {"delay_linf": "-1"}, {"most_machines": "0"}, {"most_machines": "1.5"}]
)
def test_a_term_that_makes_no_sense_is_refused(typed):
    app = enter(priced(), question=LINE)
    before = project_of(app)
    assert project_of(enter(app, **typed)) == before
    assert next(iter(typed.values())) in app.main.error[0].value.replace("\\", "")
