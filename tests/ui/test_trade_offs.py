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
from tlcore.analysis.asking.studies import curve_of, worked_out
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import designs
from tlcore.analysis.known.question import LINE, Question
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
    return settle(app)


def priced(app):
    field(app, "machine_cost").set_value(1000.0)
    field(app, "block_cost").set_value(50.0)
    return settle(app)


def points(app):
    project = project_of(app)
    return curve_of(project, project.known.studies[-1], project.known).points


def put_in_report(app):
    (box,) = app.main.checkbox
    box.check()
    return settle(app)


def choose(app, curve):
    field(app, "curve_kind").set_value(curve)
    return app


def to_absorb(app, delay):
    (box,) = app.main.text_input
    box.set_value(delay)
    return settle(app)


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


def test_a_curve_follows_its_inputs_by_itself():
    app = trade_offs(bracket())
    app.number_input(key="cycle_time").set_value(20.0)
    assert radii(settle(app)) == [8, 14, 14, 14, 14]


def test_only_the_curves_that_the_part_has_are_offered():
    plain = ["Machines", "Cycle time", "Spindles per head", "Machines and cycle time"]
    assert field(trade_offs(bracket()), "curve_kind").options == plain
    app = priced(trade_offs(bracket(today=ONE_MACHINE)))
    assert field(app, "curve_kind").options == [*plain, "Price of margin", "New heads"]
    settle(choose(app, "Price of margin"))
    assert field(press_key(press_key(app, "undo"), "undo"), "curve_kind").value == "Machines"


def test_a_curve_goes_into_the_report_when_asked_and_comes_back_as_it_was():
    app = to_absorb(fill(trade_offs(bracket()), 1, 3), "2")
    assert worked_out(project_of(app)) == []
    saved = load_project(dump_project(project_of(put_in_report(app))))
    app = trade_offs(saved)
    assert not workspace(app).jobs
    assert [len(curve.points) for curve in worked_out(project_of(app))] == [3]
    assert [len(curve.points) for curve in worked_out(project_of(fill(app, 1, 2)))] == [2]


def test_a_sweep_keeps_rules_overheads_and_the_measure():
    rules = [Rule("different_machines", ["2", "3"])]
    project = changed(bracket(options=SolveOptions("relative")), rules=rules, machine_overhead=3)
    app = fill(trade_offs(project), 1, 2)
    assert radii(app) == [None, Fraction(1, 2)]
    pick(app, "1 machine")
    assert "Nothing fits" in words(settle(app))
    assert "Adopt" not in [button.label for button in app.button]


def test_the_heat_map_solves_every_pair():
    app = fill(trade_offs(bracket(), curve_kind="Machines and cycle time"), 1, 2, 9.0, 8.9)
    found = {(point.problem.machines, point.problem.cycle_time): point.result.radius for point in points(app)}
    assert (found[1, Fraction("8.9")], found[1, 9], found[2, 9]) == (None, 0, 3)
    assert json.loads(app.get("plotly_chart")[0].proto.spec)["data"][0]["type"] == "heatmap"


@pytest.fixture
def running(monkeypatch):
    """A curve whose search finds a layout only as it is stopped."""
    begun = Event()

    def endless(solver, *_):
        begun.set()
        solver.stop.wait(60)
        solver.add(TWO_MACHINES)

    app = trade_offs(bracket(), "Scenarios")
    monkeypatch.setattr(Solver, "search", endless)
    monkeypatch.setattr("tlcore.ui.solving.QUICK", 0)
    app.session_state["trade_offs_view"] = "Curves"
    app.run()
    assert begun.wait(60)
    yield app
    workspace(app).stop_jobs()


def test_a_running_curve_is_drawn_and_stop_keeps_what_it_found(running):
    assert "1.5 s" in str(json.loads(running.run().get("plotly_chart")[0].proto.spec))
    assert radii(press_key(running, "stop_curve")) == [1.5, 6, 6, 6, 6]
    assert running.button(key="run_curve").label == "Run again"


def test_a_curve_keeps_what_it_found_when_another_starts_and_goes_on_later(running):
    (first,) = workspace(running).jobs.values()
    choose(running, "Cycle time").run()
    first.wait(120)
    assert radii(running) == [1.5, 6, 6, 6, 6]
    choose(running, "Machines").run()
    assert first not in workspace(running).jobs.values()


def test_a_curve_that_starts_anew_takes_over_what_its_last_run_found(running):
    (first,) = workspace(running).jobs.values()
    running.main.number_input[1].set_value(3).run()
    first.wait(120)
    (second,) = workspace(running).jobs.values()
    second.stop.set()
    assert radii(settle(running)) == [1.5, 6, 6]


def test_the_design_page_shows_what_a_curve_found():
    poor = Result("feasible", "linf", Fraction(3, 2), Fraction(9), ONE_MACHINE)
    app = trade_offs(bracket(2, solved=Design(bracket(2).problem, poor)))
    assert "may run 6 s late" in words(settle(app.switch_page("pages/design.py")))


def test_a_task_with_no_spread_is_named_and_nothing_is_lost():
    project = bracket(options=SolveOptions("spread"))
    app = press_key(trade_offs(project), "solve")
    assert all(
        'Task "2" is uncertain, but has no spread' in each.value.replace("\\", "") for each in app.error
    )
    assert (len(app.error), project_of(app)) == (2, patient(project))


@pytest.mark.cbc
def test_the_papers_model_says_what_it_lacks():
    app = trade_offs(bracket(options=SolveOptions("relative", "paper")))
    assert "paper" in app.main.error[0].value
    field(app, "method").set_value("auto")
    assert radii(press_key(app, "run_curve"))[0] == Fraction(1, 3)


def test_without_an_uncertain_task_there_is_nothing_to_sweep():
    app = trade_offs(changed(bracket(), tasks=[Task(id, 1) for id in "1234"]))
    assert "No task is marked uncertain" in words(app)
    assert not workspace(app).jobs


@pytest.mark.parametrize(
    ("norm", "curve", "delay", "answer"),
    [
        ("linf", "Machines", "2", "The fewest machines to absorb 2 s: 2."),
        ("linf", "Cycle time", "2 s", "The shortest cycle time to absorb 2 s: 13 s."),
        ("l1", "Cycle time", "2", "The shortest cycle time to absorb 2 s: 11 s."),
        ("relative", "Cycle time", "50 %", "The shortest cycle time to absorb 50 %: 13.5 s."),
    ],
)
def test_a_curve_finds_the_least_setting_for_a_delay(norm, curve, delay, answer):
    app = to_absorb(trade_offs(bracket(options=SolveOptions(norm)), curve_kind=curve), delay)
    assert f"{answer} That is proven." in words(app)


def test_the_least_setting_comes_with_the_best_layout_even_beyond_the_range():
    app = to_absorb(fill(trade_offs(bracket()), 1, 1), "2")
    project = workspace(press_key(app, "adopt_curve")).project
    assert (project.problem.machines, project.solved.result.radius, project.is_stale) == (2, 6, False)


def test_a_delay_that_no_line_absorbs_is_called_impossible():
    assert "no number of machines absorbs 7 s" in words(to_absorb(trade_offs(bracket()), "7"))


def test_a_step_of_the_price_is_adopted_or_saved_with_its_proof_and_no_other():
    app = settle(choose(priced(trade_offs(bracket(2))), "Price of margin"))
    assert [(step.result.cost, step.result.radius) for step in points(app)] == [(1100, 1.5), (2100, 6)]
    assert "Proven cheapest" in words(pick(app, "Cost 1,100"))
    press_key(app, "save_curve")
    result = project_of(press_key(app, "adopt_curve")).solved.result
    assert (result.radius, result.cost_bound, result.bound) == (1.5, 1100, math.inf)
    saved = load_project(dump_project(project_of(app)))
    assert [design.title for design in designs(saved).values()] == ["Proven cheapest"] * 2
    said = words(open_app(saved))
    assert "Proven cheapest" in said and "Proven best" not in said and "Out of date" not in said


def test_a_change_of_price_leaves_the_most_margin_current():
    said = words(priced(open_app(bracket(2))))
    assert "2,100" in said
    assert "Out of date" not in said


def test_where_solve_asks_for_a_price_a_curve_does_too():
    project = changed(
        bracket(asked=Question(LINE, (("linf", Fraction(2)),))), machine_cost=1000, block_cost=50
    )
    app = fill(trade_offs(project, curve_kind="Cycle time"), 12.0, 13.0)
    assert [points(app)[end].price for end in (0, -1)] == [2100, 1100]
    assert "Price against cycle time" in words(app)
    project = project_of(press_key(pick(app, "Cycle time 12 s"), "adopt_curve"))
    assert (project.problem.machines, project.design.title, project.is_stale) == (2, "Proven cheapest", False)


def test_an_overloaded_line_opens_on_the_least_work_that_mends_it():
    project = changed(bracket(2, today=ONE_MACHINE), cycle_time=8)
    app = trade_offs(project, curve_kind="New heads")
    assert radii(app) == [None, 2, 2, 2, 2, 2, 2]
    assert "Build for machine 2 a head with 3 Drill and 4 Tap." in words(app)
    assert "It takes 1 changed head to make the line fit." in words(app)
    project = project_of(press_key(app, "adopt_curve"))
    assert (field(app, "most_heads").value, project.is_stale) == ("1", False)


def test_a_task_that_is_gone_does_not_come_back_with_todays_line():
    line = bracket().problem
    arcs = [arc for arc in line.arcs if "4" not in arc]
    app = open_app(changed(bracket(), tasks=line.tasks[:3], arcs=arcs))
    project = project_of(press(app, "This is the line we have"))
    assert evaluate(project.problem, project.running).admissible
    assert "with 3 Drill and 4 Tap (gone)." in words(press(app, "Solve"))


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
