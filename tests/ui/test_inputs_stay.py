"""Nothing changes an input, or uses an old one, without saying so."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tests.analysis.lines import ONE_MACHINE, TWO_MACHINES, bracket, long_line, spread_bracket
from tests.analysis.real_lines import HOUSING_LAYOUT, housing_project
from tests.ui.driver import field, open_app, press, press_key, project_of, settle, words, workspace
from tests.ui.lines import bore
from tests.ui.test_trade_offs import trade_offs
from tests.ui.test_what_if import delay_one, slide, what_if
from tlcore import Layout, Rule
from tlcore.analysis.known.designs import designs
from tlcore.analysis.known.locks import Lock, locked, when_unlocked
from tlcore.analysis.known.project import DraftRow, Origin
from tlcore.analysis.revising.renaming import Renaming
from tlcore.analysis.revising.revision import revise
from tlcore.exports.dossier import Dossier
from tlcore.exports.report import report_html
from tlcore.storage.project_file import dump_project, load_project
from tlcore.ui.tasks import edits


def with_task(project, id, **changes):
    tasks = [replace(task, **changes) if task.id == id else task for task in project.problem.tasks]
    return replace(project, problem=project.problem.replace(tasks=tasks))


def with_old_scenario(time, **changes):
    """The scenario is for one machine with 3 s idle, and the bore has taken `time` in place of 6 s since."""
    project = bracket(2, scenarios=(replace(bracket().solved, name="Old"),), **changes)
    return with_task(project, "2", time=time)


def toasts(app):
    return " ".join(each.value for each in app.toast).replace("\\", "")


def test_a_scenario_is_tested_on_the_present_task_times():
    app = what_if(with_old_scenario(10), "Odds")
    field(app, "tested").set_value("Scenario: Old")
    field(settle(app), "odds_distribution_False").set_value("fixed")
    field(app, "odds_size_relative").set_value(0.0)
    assert settle(app).metric[0].value == "100 %"
    assert "Machine 1 overruns the cycle time by 1 s" in words(app)
    assert "This scenario has 1 machine. The tasks and rules are the present ones." in words(app)


def test_a_scenario_follows_its_tasks_through_a_sheet_that_is_numbered_anew():
    project, new = (
        bracket(scenarios=(replace(bracket().solved, name="Old"),)),
        dict(zip("1234", "4321", strict=True)),
    )
    tasks = tuple(replace(task, id=new[task.id]) for task in project.problem.tasks)
    revised = revise(project, Origin("b.csv", tasks, (("4", "3"), ("3", "2"), ("2", "1")))).project
    assert designs(revised)["Scenario: Old"].result.layout == Layout([[["4", "3"], ["2", "1"]]])


def test_adopting_a_scenario_keeps_later_edits_and_says_what_it_changes():
    project = with_old_scenario(7, draft=(DraftRow("1"),), rearranged=TWO_MACHINES)
    project = replace(project, problem=project.problem.replace(rules=[Rule("same_machine", ["1", "2"])]))
    app = press_key(trade_offs(project, "Scenarios"), "adopt_scenario_0")
    adopted = project_of(app)
    assert (adopted.problem, adopted.draft) == (project.problem.replace(machines=1), project.draft)
    assert (adopted.design.result.radius, adopted.design.proven, adopted.is_stale) == (1, False, False)
    assert "The line now has 1 machine. Your moves by hand are dropped." in toasts(app)


def test_a_scenario_that_no_longer_fits_can_only_be_restored_and_that_says_what_it_takes_back():
    app = trade_offs(with_old_scenario(10, draft=(DraftRow("1"),)), "Scenarios")
    assert app.button(key="adopt_scenario_0").disabled
    assert "Saved for other tasks; it does not fit the present ones" in words(app)
    assert "Scenario: Old, as saved" in field(app, "compare_first").options
    assert project_of(press(app, "Restore")).problem == bracket().problem
    assert "Its own tasks replace yours. Your unfinished edits of the tasks are dropped." in toasts(app)


def allowed(project):
    return {task.id: task.machines for task in project.problem.tasks if task.machines}


def test_a_task_that_is_taken_out_of_a_row_of_allowed_machines_is_free():
    app = open_app(with_task(with_task(bore(), "b", machines=[1, 2]), "c", machines=[1, 2]), "rules")
    press(app, "Change").multiselect[1].set_value(["c"])
    assert allowed(project_of(press(app, "Done"))) == {"c": (1, 2)}


def test_a_new_row_says_which_allowed_machines_it_replaces():
    app = open_app(with_task(bore(), "b", machines=[1, 2]), "rules")
    app.multiselect("allowed_tasks").set_value(["b"])
    app.multiselect("allowed_machines").set_value([2])
    assert "For task b Chamfer, this replaces machine 1 or 2." in toasts(press(settle(app), "Set"))


def locked_twice():
    project = with_task(bore(machines=4), "b", machines=[2, 3])
    problem, locks = locked(*locked(project.problem, (), "b", 2), "b", 3)
    return replace(project, problem=problem, locks=locks)


def test_unlocking_gives_back_the_allowed_machines_even_from_a_saved_file():
    project = load_project(dump_project(locked_twice()))
    assert allowed(project) == {"b": (3,)}
    problem, locks = locked(project.problem, project.locks, "b", None)
    assert (problem.by_id["b"].machines, locks) == ((2, 3), ())
    app = open_app(project, "rules")
    assert "may only go to machine 3 (without this lock, to machine 2 or 3)" in words(app)
    assert allowed(project_of(press(app, "Remove"))) == {"b": (2, 3)}


def test_a_lock_follows_its_task_to_a_new_id_and_goes_with_it():
    project = locked_twice()
    a, b, c = edits.shown_rows(project)
    rows = (a, replace(b, id="x"), replace(c, predecessors=("x",)))
    renamed = replace(project, **edits.changes(project, rows, {"b": "x"}))
    assert when_unlocked(renamed.problem.by_id["x"], renamed.locks) == (2, 3)
    assert edits.changes(project, (a, replace(c, predecessors=())), {})["locks"] == ()
    tasks = tuple(replace(task, id=task.id.upper(), machines=None) for task in project.problem.tasks)
    assert revise(project, Origin("b.csv", tasks, ())).project.locks == (Lock("B", 3, (2, 3)),)


def field_ids(app):
    kinds = ("selectbox", "multiselect", "number_input", "text_input", "text_area", "select_slider")
    fields = [
        each
        for kind in (*kinds, "toggle", "checkbox", "radio", "button_group")
        for each in getattr(app.main, kind)
    ]
    return {each.id for each in fields if each.label != "View" and not each.disabled}


VIEWS = {
    "design": [None],
    "tasks": [None],
    "rules": [None],
    "what_if": ["Delays", "Odds", "Rearrange"],
    "trade_offs": ["Curves", "Scenarios"],
}


@pytest.mark.parametrize("page", VIEWS)
@pytest.mark.parametrize(
    "project", [housing_project(today=HOUSING_LAYOUT), long_line(70)], ids=["real", "long"]
)
def test_no_field_of_a_page_is_shared_with_a_copy_of_the_part(page, project):
    def all_fields():
        for view in VIEWS[page]:
            if view:
                app.button_group(key=f"{page}_view").set_value(view)
            yield from field_ids(settle(app))

    app = open_app(replace(project, solved=replace(project.solved, inherited=True)), page)
    first = set(all_fields())
    press(app, "Duplicate")
    assert first
    assert not first & set(all_fields())


def test_a_typed_delay_and_the_chosen_layout_stay_with_their_part():
    app = what_if(bracket(2, today=ONE_MACHINE))
    field(app, "tested").set_value("Today's line")
    assert "overruns by 1 s" in words(delay_one(settle(app), "2", 4))
    assert "No delay yet. Each uncertain task may run 6 s late" in words(press(app, "Duplicate"))


def test_a_delay_that_is_reported_late_does_not_pass_to_the_next_task():
    app = delay_one(what_if(bracket()), "2", 4)
    field(app, "delayed_task").set_value("3")
    report = app._tree.get_widget_states()
    app._run(report)._run(report)
    assert app.session_state["trial"].singles == {"2": 4}


def test_a_typed_delay_outlasts_an_edit_and_follows_its_task_to_another_id():
    app = delay_one(what_if(bracket()), "2", 4)
    renamed = Renaming({"2": "3", "3": "2"}).project(project_of(app))
    workspace(app).edit("renaming", problem=renamed.problem, solved=renamed.solved)
    assert "overruns by 1 s" in words(settle(app))
    assert app.session_state["trial"].singles == {"3": 4}


def test_the_report_has_the_odds_of_the_screen_even_after_a_quick_click():
    app = what_if(spread_bracket(), "Odds")
    field(app, "odds_cycles").set_value(2_000)
    field(app, "odds_seed").set_value(5)
    field(app, "odds_size_spread").set_value(250.0)
    saved = load_project(dump_project(project_of(press(app, "Put in the report"))))
    assert (saved.odds.size, saved.odds.cycles, saved.odds.seed) == (Fraction(5, 2), 2_000, 5)
    section = Dossier.of(saved).layouts()
    share = dict(zip(*section.rows, strict=True))["Cycles that overrun (%)"]
    assert 0 < share == Fraction(app.metric[0].value.rstrip(" %"))
    assert "2,000 cycles" in section.note
    field(app, "odds_chance").set_value(50.0)
    assert "The report has other odds. In every cycle" in words(settle(app))


def test_a_delay_that_comes_with_the_click_is_taken():
    app = delay_one(what_if(bracket()), "2", 1)
    field(app, "own_delay").set_value(2)
    assert project_of(press_key(app, "take_delays")).problem.by_id["2"].time == 8


@pytest.mark.parametrize(
    ("start", "button"),
    [
        (lambda: slide(what_if(bracket()), "1 s"), "Take these times"),
        (lambda: open_app(bore(machines=1)), "Use 2 machines"),
        (lambda: trade_offs(with_old_scenario(7), "Scenarios"), "Adopt"),
        (lambda: what_if(bracket(2, rearranged=ONE_MACHINE), "Rearrange"), "Adopt"),
    ],
)
def test_a_click_never_takes_back_an_edit_that_comes_with_it(start, button):
    app = start()
    before = project_of(app).problem
    field(app, "cycle_time").set_value(13)
    assert project_of(press(app, button)).problem == before.replace(cycle_time=13)
    assert "the click did nothing" in words(app)


def test_a_hand_layout_names_the_better_one_that_is_in_hand():
    app = press(what_if(bracket(2, rearranged=ONE_MACHINE), "Rearrange"), "Adopt")
    saved = load_project(dump_project(project_of(app)))
    for said in (words(open_app(saved)), report_html(saved).decode().replace("\xa0", " ")):
        assert "The best layout is in hand, with ρ∞ 6 s." in said
        assert "may exist" not in said


def test_a_message_names_a_solver_as_the_menu_does():
    app = open_app(bore(strict_precedence=True))
    field(app, "method").set_value("paper")
    said = words(press(settle(app), "Solve"))
    assert "automatic solver" in said
    assert "milp" not in said
