import json
import math
from dataclasses import replace
from fractions import Fraction
from threading import Event

import pytest

from tests.analysis.lines import HOSTILE, ONE_MACHINE, TWO_MACHINES, bracket, spread_bracket
from tests.ui.driver import field, open_app, press, press_key, project_of, settle, words, workspace
from tlcore import Rule, Task, evaluate
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.studies import worked_out
from tlcore.analysis.known.design import Design
from tlcore.model.result import Result, SolveOptions
from tlcore.storage.project_file import dump_project, load_project


def trade_offs(project, view="Curves", **state):
    """With time enough that a slow machine too gets its proofs."""
    app = open_app(page="what_if", project=patient(project))
    for key, value in {"trade_offs_view": view, **state}.items():
        app.session_state[key] = value
    return settle(app.switch_page("pages/trade_offs.py"))


def patient(project):
    return replace(project, options=replace(project.options, time_limit=50))


def fill(app, *values):
    for number, value in zip(app.main.number_input, values, strict=True):
        number.set_value(value)
    return app


def priced(app):
    field(app, "machine_cost").set_value(1000.0)
    field(app, "block_cost").set_value(50.0)
    return settle(app)


def points(app):
    return worked_out(project_of(app))[-1].points


def radii(app):
    return [point.result.radius for point in points(app)]


def pick(app, label):
    (box,) = (box for box in app.main.selectbox if box.label == "Point")
    box.set_value(label)
    return settle(app)


def changed(project, **changes):
    return replace(project, problem=project.problem.replace(**changes))


def scenario(name, project):
    return Design(project.problem, project.solved.result, name=name)


def test_a_quick_line_opens_on_its_curve_and_the_design_stays():
    app = trade_offs(bracket())
    assert radii(app) == [1.5, 6, 6, 6, 6]
    assert workspace(app).project == patient(bracket())


def test_a_point_can_be_seen_and_adopted_and_that_undone():
    app = trade_offs(bracket())
    pick(app, "2 machines")
    assert "Proven best. Each uncertain task may run 6 s late" in words(settle(app))
    project = workspace(press_key(app, "adopt_curve")).project
    assert (project.problem.machines, project.solved.result.radius) == (2, 6)
    assert "Out of date" not in words(app)
    assert workspace(press_key(app, "undo")).project == patient(bracket())


def test_a_curve_for_earlier_inputs_says_so_and_claims_only_what_holds_now():
    app = trade_offs(bracket())
    pick(app, "2 machines")
    app.number_input(key="cycle_time").set_value(20.0)
    assert "Out of date" in words(settle(app))
    project = project_of(press_key(app, "adopt_curve"))
    assert (project.problem.cycle_time, project.solved.result.status) == (20, "feasible")


def test_a_sweep_keeps_rules_overheads_and_the_measure():
    rules = [Rule("different_machines", ["2", "3"])]
    project = changed(bracket(options=SolveOptions("relative")), rules=rules, machine_overhead=3)
    app = press_key(fill(trade_offs(project), 1, 2), "run_curve")
    assert radii(app) == [None, Fraction(1, 2)]
    pick(app, "1 machine")
    assert "Nothing fits" in words(settle(app))
    assert "Adopt" not in [button.label for button in app.button]


def test_the_heat_map_solves_every_pair():
    app = press_key(
        fill(trade_offs(bracket(), curve_kind="Machines and cycle time"), 1, 2, 9.0, 8.9), "run_curve"
    )
    found = {(point.problem.machines, point.problem.cycle_time): point.result.radius for point in points(app)}
    assert (found[1, Fraction("8.9")], found[1, 9], found[2, 9]) == (None, 0, 3)
    assert json.loads(app.get("plotly_chart")[0].proto.spec)["data"][0]["type"] == "heatmap"


def test_points_appear_as_they_come_and_stop_keeps_them(monkeypatch):
    added = Event()

    def endless(solver, *_):
        solver.add(TWO_MACHINES)
        added.set()
        solver.stop.wait(60)

    app = trade_offs(changed(bracket(), cycle_time=13))
    monkeypatch.setattr(Solver, "search", endless)
    app.button(key="run_curve").click().run()
    assert added.wait(60)
    assert "≥ 7 s" in str(json.loads(app.run().get("plotly_chart")[0].proto.spec))
    assert radii(press_key(app, "stop_curve")) == [2, 7, 7, 7, 7]


def test_the_design_page_shows_what_a_curve_found():
    poor = Result("feasible", "linf", Fraction(3, 2), Fraction(9), ONE_MACHINE)
    app = press_key(trade_offs(bracket(2, solved=Design(bracket(2).problem, poor))), "run_curve")
    assert "may run 6 s late" in words(settle(app.switch_page("pages/design.py")))


@pytest.mark.parametrize("view", ["Curves", "Work backwards"])
def test_a_task_with_no_spread_is_named_and_nothing_is_lost(view):
    project = bracket(options=SolveOptions("spread"))
    app = press_key(trade_offs(project, view), "solve")
    assert all(
        'Task "2" is uncertain, but has no spread' in each.value.replace("\\", "") for each in app.error
    )
    assert (len(app.error), project_of(app)) == (2, patient(project))


@pytest.mark.cbc
def test_the_papers_model_says_what_it_lacks():
    app = press_key(trade_offs(bracket(options=SolveOptions("relative", "paper"))), "run_curve")
    assert "paper" in app.main.error[0].value


def test_without_an_uncertain_task_there_is_nothing_to_sweep():
    app = trade_offs(changed(bracket(), tasks=[Task(id, 1) for id in "1234"]))
    assert "No task is marked uncertain" in words(app)
    assert app.button(key="run_curve").disabled


@pytest.mark.parametrize(
    ("norm", "setting", "delay", "answer"),
    [
        ("linf", "machines", 2.0, "2 machines"),
        ("linf", "cycle_time", 2.0, "13 s"),
        ("l1", "cycle_time", 2.0, "11 s"),
        ("relative", "cycle_time", 50.0, "13.5 s"),
    ],
)
def test_working_backwards_gives_the_least_setting(norm, setting, delay, answer):
    app = trade_offs(bracket(options=SolveOptions(norm)), "Work backwards")
    app.selectbox(key="reverse_goal").set_value(setting)
    assert press_key(fill(app, delay), "run_reverse").metric[0].value == answer
    assert "Proven: no layout does it" in words(app)


def test_the_answer_comes_with_the_best_layout_for_it():
    app = press_key(fill(trade_offs(bracket(), "Work backwards"), 2.0), "run_reverse")
    project = workspace(press_key(app, "adopt_reverse")).project
    assert (project.problem.machines, project.solved.result.radius) == (2, 6)
    assert "Out of date" not in words(app)


def test_a_delay_that_no_line_absorbs_is_called_impossible():
    app = press_key(fill(trade_offs(bracket(), "Work backwards"), 7.0), "run_reverse")
    assert "no number of machines absorbs 7 s" in words(app)


def test_the_price_of_margin_asks_for_prices_and_a_step_is_adopted_without_a_false_proof():
    app = trade_offs(bracket(2), curve_kind="Cost")
    assert "Give the price" in words(app) and not app.main.number_input
    app = press_key(priced(app), "run_curve")
    assert [(step.result.cost, step.result.radius) for step in points(app)] == [(1100, 1.5), (2100, 6)]
    assert "Proven cheapest" in words(pick(app, "Cost 1,100"))
    result = project_of(press_key(app, "adopt_curve")).solved.result
    assert (result.radius, result.cost_bound, result.bound) == (1.5, 1100, math.inf)
    assert project_of(press_key(app, "run_curve")).solved.result == result
    said = words(open_app(load_project(dump_project(project_of(app)))))
    assert "Is there a cheaper layout? :green[:material/verified:] Proven cheapest" in said
    assert "Proven best" not in said


def test_a_change_of_price_leaves_the_design_current():
    app = trade_offs(bracket(2), curve_kind="Cost")
    said = words(settle(priced(app).switch_page("pages/design.py")))
    assert "2,100" in said
    assert "Out of date" not in said


@pytest.mark.parametrize(
    ("delay", "said"), [(2.0, "to absorb 2 s 2,100"), (7.0, "The most that a line absorbs is 6 s")]
)
def test_the_lowest_cost_for_a_delay(delay, said):
    app = trade_offs(bracket(2), "Work backwards", reverse_goal="cost")
    assert said in words(press_key(fill(priced(app), delay), "run_reverse"))


def test_an_overloaded_line_opens_on_the_least_work_that_mends_it():
    project = changed(bracket(2, today=ONE_MACHINE), cycle_time=8)
    app = press_key(trade_offs(project, curve_kind="Changed heads"), "run_curve")
    assert radii(app) == [None, 2, 2, 2, 2, 2, 2]
    assert "Build for machine 2 a head with 3 Drill and 4 Tap." in words(app)
    assert "It takes 1 changed head to make the line fit." in words(pick(app, "No change"))


def test_a_task_that_is_gone_does_not_come_back_with_todays_line():
    line = bracket().problem
    arcs = [arc for arc in line.arcs if "4" not in arc]
    app = open_app(changed(bracket(), tasks=line.tasks[:3], arcs=arcs))
    project = project_of(press(app, "This is the line we have"))
    assert evaluate(project.problem, project.running).admissible
    assert "Take 4 Tap (gone) out of the head with 3 Drill on machine 1." in words(press(app, "Solve"))


def test_a_scenario_is_saved_under_its_name_in_the_project_file():
    app = trade_offs(bracket(2, today=ONE_MACHINE), "Scenarios")
    for source in ("Solved layout", "Today's line"):
        app.selectbox(key="scenario_source").set_value(source).run()
        app.text_input(key="scenario_name").set_value(" Plan A ")
        press_key(app, "save_scenario")
    saved = load_project(dump_project(workspace(app).project)).scenarios
    assert [(each.name, each.result.status) for each in saved] == [
        ("Plan A", "optimal"),
        ("Plan A (2)", "feasible"),
    ]


def test_two_scenarios_differ_in_figures_places_and_settings():
    app = trade_offs(bracket(2, scenarios=(scenario("Lean", bracket()),)), "Scenarios")
    figures, moves, settings = (table.value.to_numpy().tolist() for table in app.dataframe)
    assert figures[0] == ["Delay of each task (ρ∞)", "1.5 s", "6 s"]
    assert [row[0] for row in moves] == ["3 Drill", "4 Tap"]
    assert settings == [["Machines available", "1", "2"]]


def test_a_proof_names_its_measure_as_the_other_pages_do():
    app = trade_offs(replace(spread_bracket(), scenarios=(scenario("Lean", bracket()),)), "Scenarios")
    figures = app.dataframe[0].value.to_numpy().tolist()
    assert figures[-1] == ["Proof", "Proven best for ρ∞", "Proven best for the spreads"]


def test_a_scenario_can_be_adopted_or_deleted():
    app = trade_offs(bracket(2, scenarios=(scenario("Lean", bracket()),)), "Scenarios")
    assert workspace(press_key(app, "adopt_scenario_0")).project.solved == bracket().solved
    assert workspace(press_key(app, "delete_scenario_0")).project.scenarios == ()


@pytest.mark.parametrize("name", HOSTILE[:3])
def test_a_scenarios_name_is_never_markup(name):
    app = trade_offs(bracket(2, scenarios=(scenario(name, bracket()),)), "Scenarios")
    assert name in words(app)
    assert not any(name in each.value for each in app.markdown)
