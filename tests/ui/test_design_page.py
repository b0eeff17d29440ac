from dataclasses import replace
from fractions import Fraction
from threading import Event

import pytest

from tests.analysis.lines import ONE_MACHINE, long_line, spread_bracket
from tests.exports.test_exports import rebuilt
from tests.ui.driver import field, open_app, press, project_of, settle, words, workspace
from tests.ui.lines import bore
from tlcore import Layout, Problem, Rule, Task
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, FewChanges
from tlcore.analysis.known.project import Project
from tlcore.model.result import Result
from tlcore.storage.samples import sample_names

TODAY = Layout([[["1", "2"], ["3"], ["4"]]])
SECOND_BEST = Result(
    "feasible", "linf", Fraction(2), Fraction(4), Layout([[["a"], ["b"]], [["c"]]]), found_by="CBC"
)


def test_opens_on_a_solved_sample():
    app = open_app()
    assert project_of(app).name == sample_names()[0]
    assert "Proven best" in words(app)
    assert "gives way first" in words(app)
    assert len(app.get("plotly_chart")) == 1
    assert len(app.dataframe[-2].value) == project_of(app).problem.machines


@pytest.mark.parametrize("page", ["design", "tasks", "rules", "what_if", "trade_offs", "explain"])
def test_every_page_has_the_settings(page):
    app = open_app(bore(), page)
    assert app.sidebar.number_input("cycle_time").value == 10
    assert not app.error


def test_headline_and_tables_give_the_figures():
    app = open_app(bore())
    assert "Each uncertain task may run 4 s late" in words(app)
    assert "Delays may add up to 4 s" in words(app)
    assert "3 tasks on 2 of 2 machines, 3 heads, 55 % efficiency" in words(app)
    machines, blocks = (table.value for table in app.dataframe)
    assert list(machines["Load (s)"]) == [6, 5]
    assert list(machines["Gives way first"]) == ["yes", ""]
    assert list(blocks["Tasks"]) == ["a Rough", "b Chamfer", "c Finish"]


def test_an_old_result_says_so_and_stays_until_replaced():
    app = open_app(bore())
    field(app, "cycle_time").set_value(11.5)
    assert "Out of date" in words(settle(app))
    assert "may run 4 s late" in words(app)
    assert "Proven best" not in words(app)
    assert "Out of date" not in words(press(app, "Solve"))
    assert "may run 5.5 s late" in words(app)
    assert "Proven best" in words(app)


def test_undo_and_redo_bring_back_settings_with_their_results():
    app = open_app(bore())
    field(app, "cycle_time").set_value(12)
    press(settle(app), "Solve")
    assert "may run 4 s late" in words(press(app, "Undo"))
    assert field(app, "cycle_time").value == 10
    assert "may run 6 s late" in words(press(app, "Redo"))


def test_a_browser_that_still_reports_the_old_settings_changes_nothing():
    app = open_app(bore())
    before = app._tree.get_widget_states()
    workspace(app).edit("another", problem=bore(cycle_time=20).problem, name="Other", unit="min")
    assert not settle(app)._run(before).exception
    project = project_of(app)
    assert (project.name, project.unit, project.problem.cycle_time) == ("Other", "min", 20)


@pytest.mark.parametrize("key", ["cycle_time", "time_limit"])
def test_an_absurd_setting_is_refused(key):
    app = open_app(bore())
    field(app, key).set_value(0)
    assert '"0' in words(settle(app))
    assert app.error
    assert field(app, key).value == 10


def test_the_relative_measure_is_a_percentage():
    app = open_app(bore())
    field(app, "norm").set_value("relative")
    assert "may take 66.66 % longer" in words(press(settle(app), "Solve"))


def test_the_papers_model_refuses_rules_and_the_result_stays():
    app = open_app(bore(strict_precedence=True))
    field(app, "method").set_value("paper")
    press(settle(app), "Solve")
    assert "paper" in app.sidebar.error[0].value
    assert "may run 4 s late" in words(app)
    assert not press(app, "Use the automatic solver").sidebar.error
    assert project_of(app).options.method == "auto"


def test_a_line_beyond_cbc_is_named_before_solve_is_pressed():
    tasks = [Task(str(number), 1, uncertain=True) for number in range(40)]
    app = open_app(replace(bore(), problem=Problem(tasks, [], 10, 40, 1), solved=None))
    assert not app.sidebar.warning
    field(app, "method").set_value("milp")
    assert "CBC seldom proves" in settle(app).sidebar.warning[0].value
    assert not press(app, "Use the automatic solver").sidebar.warning


def test_an_unproven_result_says_how_far_off_it_may_be():
    said = words(open_app(replace(bore(), solved=Design(bore().problem, SECOND_BEST))))
    assert "Not proven" in said
    assert "cannot pass 4 s: at most 2 s more" in said
    assert "Proven best" not in said


def test_no_uncertain_task_means_no_limit():
    assert "Unlimited" in words(open_app(Project("Plain", Problem([Task("1", 3)], (), 5, 1, 1))))


def test_progress_shows_and_stop_keeps_the_best_layout(monkeypatch):
    reported = Event()

    def until_stopped(solver, *_):
        solver.on_progress(SECOND_BEST)
        reported.set()
        solver.stop.wait(120)
        return Design(bore().problem, SECOND_BEST)

    app = open_app(bore())
    monkeypatch.setattr(Solver, "search", until_stopped)
    app.button("solve").click().run()
    assert reported.wait(120)
    progress = app.run().get("progress")[0].proto.text.replace("\\", "").replace("\xa0", " ")
    assert "so far 2 s, of at most 4 s" in progress
    assert project_of(press(app, "Stop")).solved.result == SECOND_BEST


def test_a_solver_that_crashes_costs_nothing(monkeypatch):
    app = open_app(bore())
    monkeypatch.setattr(Solver, "search", lambda *_, **__: 1 / 0)
    assert "your work is untouched" in words(press(app, "Solve"))
    assert "may run 4 s late" in words(app)


def test_a_task_longer_than_the_cycle_is_named_and_one_click_mends_it():
    app = open_app(bore(cycle_time=5))
    assert "Task a Rough takes 6 s" in words(app)
    press(app, "Use a cycle time of 6 s")
    assert project_of(app).problem.cycle_time == 6
    assert "may run 0 s late" in words(app)


def test_too_few_machines_are_mended_with_one_click():
    app = press(open_app(bore(machines=1)), "Use 2 machines")
    assert "may run 4 s late" in words(app)


def test_rules_that_clash_are_named_and_one_can_be_dropped():
    rules = [Rule("same_machine", ["b", "c"]), Rule("different_machines", ["b", "c"])]
    app = open_app(bore(rules=rules))
    assert "2 rules cannot both hold" in words(app)
    app.button("remedy_1_1").click()
    assert len(project_of(settle(app)).problem.rules) == 1
    assert "Proven best" in words(app)


def test_time_that_ran_out_is_not_called_nothing_fits():
    app = open_app(replace(bore(), solved=Design(bore().problem, Result("unknown", "linf"))))
    assert "One may still exist" in words(app)
    assert not app.error


def drawn(app):
    return app.get("plotly_chart")[-1].proto.spec


def test_a_short_line_opens_task_by_task_with_no_control():
    app = open_app(bore())
    assert "Uncertain task" in drawn(app)
    assert not app.main.toggle and not app.main.selectbox


def test_a_line_that_is_too_tall_for_the_screen_is_first_shown_by_its_heads():
    app = open_app(long_line(20, 7))
    assert "Head with uncertain tasks" in drawn(app) and "Uncertain task" not in drawn(app)
    field(app, "by_task").set_value(True)
    assert "Uncertain task" in drawn(settle(app))


def test_a_long_line_opens_where_it_gives_way_and_can_be_searched_for_a_task():
    app = open_app(long_line(70, 60))
    assert "Machine 60" in drawn(app) and "Machine 12" not in drawn(app)
    field(app, "found").set_value("12")
    assert "Task 12" in drawn(settle(app)) and "Machine 60" not in drawn(app)


def test_the_explanation_has_the_figures_of_fig_2():
    said = words(open_app(bore(), "explain"))
    assert "Each may run 1.5 s late (ρ∞)" in said
    assert "Delays may add up to 2 s (ρ1)" in said
    assert "machine 1 needs 38 s" in said
    assert "125 % of the spreads" in said
    assert "1 head to build, 2 to retire" in said


def test_spreads_lead_and_the_two_radii_stay_in_view():
    app = open_app(spread_bracket(machine_cost=1000))
    assert not app.main.get("popover")
    assert "Each uncertain task may run 1.5 s late (ρ∞, machine 1)" in words(app)
    assert "Delays may add up to 3 s (ρ1, machine 1)" in words(app)
    assert "The line falls short with every task at its worst" in words(app)
    assert "only 75 % of the spreads" in words(app)
    assert "It overruns by 1 s" in words(app)
    assert "Price 1,000" in words(app)
    assert project_of(press(app, "This is the line we have")).today == ONE_MACHINE


@pytest.mark.parametrize(("goal", "marked"), [(FewChanges(Rebuild(TODAY, 1)), True), (MOST_MARGIN, False)])
def test_the_work_from_today_is_listed_and_a_question_of_changes_marks_the_new_heads(goal, marked):
    line = spread_bracket()
    solved = replace(line.solved, goal=goal)
    app = open_app(replace(line, solved=solved, today=TODAY))
    assert "1 head to build, 2 to retire" in words(app)
    assert ("Head to build" in app.get("plotly_chart")[0].proto.spec) == marked


def test_a_rebuild_leads_with_its_own_price_and_opens_its_list_of_work():
    app = open_app(rebuilt())
    assert (app.metric[0].label[:16], app.metric[0].value.replace("\\", "")) == ("Cheapest rebuild", "2,100")
    assert "Proven cheapest" in words(app) and "Delays may add up to 2 s (ρ1, machine 1)" in words(app)
    assert app.tabs[0].label == "List of work"
    assert "was 2" in drawn(app)


def test_no_task_is_locked_from_a_drawing_of_an_earlier_task_list():
    app = open_app(bore())
    renumbered = [replace(task, id=new) for task, new in zip(bore().problem.tasks, "bca", strict=True)]
    workspace(app).edit("a revision", problem=bore(tasks=renumbered, arcs=()).problem)
    app.session_state["picked"] = "a", "layout"
    assert "earlier task list" in words(settle(app))
    assert not [button for button in app.button if "Lock" in button.label]


def test_a_gap_of_a_billionth_is_not_worth_another_solve():
    result = replace(SECOND_BEST, bound=2 + Fraction(1, 10**8))
    app = open_app(replace(bore(), solved=Design(bore().problem, result)))
    assert "All but proven" in words(app)
    assert "raise ρ∞ by more than 0.00000001 s" in words(app)
    assert "Proven best" not in words(app)
    assert not any("Solve again" in metric.help for metric in app.metric)


@pytest.mark.parametrize(("cycle_time", "warned"), [(6, True), (7, False)])
def test_a_line_with_no_room_is_called_that(cycle_time, warned):
    assert ("slightest delay" in words(open_app(bore(cycle_time=cycle_time)))) == warned


@pytest.mark.parametrize(("rules", "warned"), [([], True), ([Rule("same_block", ["d", "t"])], False)])
def test_drilling_and_tapping_in_one_stroke_is_pointed_out_unless_asked_for(rules, warned):
    tasks = [Task("d", 6, True, "Drill"), Task("t", 5, name="Tap")]
    app = open_app(Project("Hole", Problem(tasks, [("d", "t")], 10, 1, 2, rules=rules)))
    assert ("t Tap runs in the same stroke as d Drill" in words(app)) == warned
