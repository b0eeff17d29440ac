"""The pages, with a line of sides, copies, variants, feeds and an own machine."""

from dataclasses import replace

from tests.analysis.real_lines import HOUSING, housing_project
from tests.lines import line
from tests.ui.driver import field, open_app, press, project_of, settle, words
from tests.ui.test_what_if import move
from tlcore.analysis.known.project import Project


def view(name, project=None):
    app = open_app(project or housing_project(), "what_if")
    app.segmented_control(key="what_if_view").set_value(name)
    return settle(app)


def chart(app):
    return app.get("plotly_chart")[-1].proto.spec


def test_the_design_names_the_lane_that_gives_way_and_shows_one_variant_on_request():
    app = open_app(housing_project())
    assert "Machine 1 (Left, variant A)] gives way first" in words(app)
    assert "Left for B" in chart(app)
    field(app, "variant").set_value("Variant A")
    assert "Task b" not in chart(settle(app))


def test_a_line_with_none_of_this_has_no_place_for_it():
    app = open_app(Project("Plain", line([3, 4], machines=2)))
    assert not [box for box in app.selectbox if box.key == "variant"]
    assert [tab.label for tab in app.tabs] == ["Machines", "Heads"]


def test_one_click_doubles_the_station_of_an_overlong_task():
    app = press(
        open_app(Project("Long", line([3, 12], machines=2, uncertain="2"))), "Allow a station to be doubled"
    )
    project = project_of(app)
    assert (project.problem.max_copies, project.solved_layout.copies) == (2, (2,))
    assert "2 of 2 machines at 1 station" in words(app)


def test_a_delay_on_a_doubled_station_costs_half_of_its_overrun():
    app = view("Delays")
    field(app, "delayed_task").set_value("drill")
    field(settle(app), "own_delay").set_value(12)
    said = words(settle(app))
    assert "Machine 2 (Top) overruns by 4 s" in said
    assert "Resulting cycle time 22 s" in said


def test_the_odds_say_how_they_treat_variants():
    assert "slowest variant in every cycle" in words(view("Odds"))


def test_weak_spots_have_their_side_and_variants():
    first = view("Delays").dataframe[0].value.iloc[0]
    assert (first["Task"], first["Side"], first["Variants"]) == ("a", "Left", "A")


def test_a_move_keeps_the_copies():
    app = view("Rearrange")
    assert project_of(move(app, "right", "machine 2, new head at the end: fits")).rearranged.copies == (
        1,
        2,
        1,
    )


def test_the_name_of_a_side_stays_text_in_the_headline():
    tasks = [
        replace(t, traits={"Face": "![a](b)"}) if t.traits.get("Face") == "Left" else t for t in HOUSING.tasks
    ]
    project, problem = housing_project(), HOUSING.replace(tasks=tasks)
    app = open_app(replace(project, problem=problem, solved=replace(project.solved, problem=problem)))
    assert "![a](b)" in words(app)
    assert not any("![a](b)" in each.value for each in app.markdown)
