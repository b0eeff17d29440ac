from dataclasses import replace
from fractions import Fraction

from tests.analysis.lines import long_line, spread_bracket
from tests.storage.projects import DOUBLED_TODAY, FAMILY
from tests.ui.driver import field, open_app, press, project_of, settle, words
from tests.ui.lines import bore
from tlcore import Limit, Rule, Task
from tlcore.analysis.known.project import Project


def test_a_rule_is_added_and_obeyed():
    app = open_app(bore(), "rules")
    app.multiselect("rule_tasks").set_value(["a", "b"])
    field(app, "rule_kind").set_value("same_machine")
    assert "a Rough and b Chamfer must be on the same machine" in words(press(settle(app), "Add rule"))
    assert "out of date" in words(app)
    assert "may run 2 s late" in words(press(app, "Solve"))


def test_a_rule_is_changed_in_its_place_and_removed():
    first, second = Rule("same_machine", ["a", "b"]), Rule("different_blocks", ["b", "c"])
    app = open_app(bore(rules=[first, second]), "rules")
    app.button("edit rule 0").click()
    settle(app).selectbox("rule_0_kind").set_value("different_machines")
    press(settle(app), "Done")
    assert project_of(app).problem.rules == (Rule("different_machines", ["a", "b"]), second)
    app.button("delete rule 0").click()
    assert project_of(settle(app)).problem.rules == (second,)


def test_allowed_machines_are_set_and_lifted():
    app = open_app(bore(), "rules")
    app.multiselect("allowed_tasks").set_value(["b"])
    app.multiselect("allowed_machines").set_value([1])
    assert "b Chamfer may only go to machine 1" in words(press(settle(app), "Set"))
    assert project_of(app).problem.by_id["b"].machines == (1,)
    assert project_of(press(app, "Remove")).problem == bore().problem


def test_a_lock_to_a_machine_that_has_gone_can_be_changed():
    app = open_app(bore(), "rules")
    app.multiselect("allowed_tasks").set_value(["c"])
    app.multiselect("allowed_machines").set_value([2])
    press(settle(app), "Set").number_input("machines").set_value(1)
    assert "but the line has only 1" in words(settle(app))
    machines = next(each for each in press(app, "Change").multiselect if each.label == "Machines allowed")
    assert machines.value == [2]
    machines.set_value([1])
    assert project_of(press(settle(app), "Done")).problem.by_id["c"].machines == (1,)


def test_rules_for_the_whole_line_are_kept_exactly():
    app = open_app(bore(), "rules")
    field(app, "blocks_limited").set_value(True)
    field(settle(app), "strict_precedence").set_value(True)
    field(app, "max_blocks_per_machine").set_value(2)
    field(app, "block_overhead").set_value(0.1)
    field(app, "machine_overhead").set_value(1.5)
    expected = bore(
        strict_precedence=True, max_blocks_per_machine=2, block_overhead=Fraction(1, 10), machine_overhead=1.5
    )
    assert project_of(settle(app)).problem == expected.problem


def test_the_cap_on_blocks_is_lifted_and_comes_back_with_undo():
    app = open_app(bore(max_blocks_per_machine=2), "rules")
    field(app, "blocks_limited").set_value(False)
    assert project_of(settle(app)).problem.max_blocks_per_machine is None
    assert field(press(app, "Undo"), "max_blocks_per_machine").value == 2
    assert field(app, "blocks_limited").value


def test_a_field_that_loads_late_has_the_value_of_the_project_as_its_default():
    project = bore(strict_precedence=True, max_blocks_per_machine=2, block_overhead=0.5, machine_overhead=1)
    options = replace(project.options, norm="l1", method="search", time_limit=7)
    app = open_app(replace(project, options=options, unit="min"), "rules")
    for widget in (*app.number_input, *app.text_input, *app.toggle, *app.checkbox):
        assert widget.proto.default == widget.value, widget.label
    for name in ("norm", "method", "unit"):
        assert field(app, name).proto.default == field(app, name).index


def test_a_limit_is_set_changed_and_lifted_as_one_thing():
    app = open_app(spread_bracket(), "rules")
    assert field(app, "limit block Face").value == 1
    field(app, "limit machine Face").set_value(1)
    field(settle(app), "limit block Face").set_value(0)
    problem = project_of(settle(app)).problem
    assert (problem.limits, problem.rules) == ((Limit("Face", "machine"),), ())


def test_a_limit_that_a_rule_would_break_is_refused_and_nothing_is_lost():
    project = spread_bracket(rules=[Rule("same_machine", ["2", "3"])])
    app = open_app(project, "rules")
    field(app, "limit machine Face").set_value(1)
    assert '"2" (Top) and "3" (Side) must share a machine' in words(settle(app))
    assert (project_of(app).problem, field(app, "limit machine Face").value) == (project.problem, 0)


def test_a_rule_that_breaks_a_limit_is_refused_and_stays_in_the_form():
    app = open_app(spread_bracket(), "rules")
    app.multiselect("rule_tasks").set_value(["2", "3"])
    assert 'breaks the limit "One Face per head"' in words(press(settle(app), "Add rule"))
    assert (project_of(app).problem.rules, app.multiselect("rule_tasks").value) == ((), ["2", "3"])


def test_a_part_without_traits_has_no_place_for_limits():
    assert "Limits" not in words(open_app(bore(), "rules"))


def test_a_long_list_of_rules_is_searched_by_whole_ids_and_by_words():
    rules = [Rule("different_machines", [str(n), str(n + 1)]) for n in range(1, 40)]
    project = long_line()
    app = open_app(replace(project, problem=project.problem.replace(rules=rules)), "rules")
    app.text_input("rule_search").set_value("3")
    assert "2 rules found" in words(settle(app))
    app.text_input("rule_search").set_value("DIFFERENT 39 40")
    assert "1 rule found" in words(settle(app))
    assert project_of(press(app, "Remove")).problem.rules == tuple(rules[:-1])


def family(**changes):
    return Project("Family", FAMILY.replace(**changes))


def set_fields(app):
    return [widget for widget in app.multiselect if widget.key.startswith("sets")]


def test_sides_and_copies_are_set_and_lifted():
    app = open_app(family(sides=None, max_copies=1), "rules")
    field(app, "sides").set_value("Face")
    field(app, "max_copies").set_value(2)
    assert project_of(settle(app)).problem == FAMILY
    field(app, "sides").set_value("")
    assert project_of(settle(app)).problem.sides is None


def test_a_part_without_traits_is_not_asked_for_sides():
    assert "Sides cut at the same time" not in [box.label for box in open_app(bore(), "rules").selectbox]


def test_sides_are_refused_while_a_task_has_none():
    app = open_app(family(sides=None, tasks=[*FAMILY.tasks, Task("6", 1)]), "rules")
    field(app, "sides").set_value("Face")
    assert 'Task "6" has no value in the column "Face"' in words(settle(app))
    assert (project_of(app).problem.sides, field(app, "sides").value) == (None, "")


def test_fewer_copies_than_todays_line_has_are_refused():
    app = open_app(replace(family(), today=DOUBLED_TODAY), "rules")
    field(app, "max_copies").set_value(1)
    assert 'Machine 1 of today\'s line, with task "1", is built 2 times' in words(settle(app))
    assert (project_of(app).problem, field(app, "max_copies").value) == (FAMILY, 2)


def test_sets_are_saved_together_and_raise_the_number_that_may_meet():
    rules = [Rule("same_machine", ["3", "4"])]  # which the first set alone would break
    app = press(open_app(family(limits=[], rules=rules), "rules"), "Face on one machine")
    set_fields(app)[0].set_value(["Left", "Right"])
    assert "breaks the limit" in words(press(app, "Done"))
    set_fields(app)[1].set_value(["Right", "Top"])
    assert "only (Left, Right) or (Right, Top) may meet on one machine" in words(press(app, "Done"))
    assert project_of(app).problem.limits == FAMILY.limits


def test_sets_outlast_a_change_of_the_number_and_are_changed_and_removed():
    app = open_app(family(), "rules")
    field(app, "limit machine Face").set_value(1)
    assert project_of(settle(app)).problem.limits == (replace(FAMILY.limits[0], most=1),)
    set_fields(press(press(app, "Undo"), "Change"))[0].set_value([])
    assert project_of(press(app, "Done")).problem.limits == (Limit("Face", "machine", 2, [["Right", "Top"]]),)
    assert project_of(press(app, "Remove")).problem.limits == (Limit("Face", "machine", 2),)
