"""From a sheet with a demand to the output and the price, and on to another demand."""

from fractions import Fraction

import pytest

from tests.analysis.lines import bracket
from tests.reading.shapes import xlsx
from tests.reading.test_request import ASKED, RFQ, TASKS
from tests.ui.driver import field, open_app, press, press_key, project_of, set_up, settle, upload, words
from tests.ui.test_trade_offs import pick, points
from tlcore.storage.project_file import dump_project, load_project


def send(app, rfq=RFQ, tasks=TASKS):
    return upload(app, "rfq.xlsx", xlsx(RFQ=rfq, Operations=tasks))


def enter(app, **texts):
    for name, text in texts.items():
        settle(field(app, name).set_value(text).root)
    return app


@pytest.fixture
def app():
    return set_up(send(open_app(bracket())), cycle_time=None, machines=2, availability="99")


def test_the_sheets_demand_gives_the_cycle_time_and_the_output(app):
    project = project_of(app)
    assert (project.problem.cycle_time, project.request.availability) == (Fraction("40.9"), Fraction("0.99"))
    assert "Estimated output 465,893" in words(app) and "85,893 more than the demand of 380,000." in words(
        app
    )
    assert load_project(dump_project(project)).request == project.request


def test_a_fifth_more_demand_is_one_change_and_one_undo(app):
    enter(app, demand="+20 %")
    assert (project_of(app).problem.cycle_time, field(app, "demand").value) == (Fraction("34.1"), "456,000")
    assert "The cycle time is now" in app.toast[0].value and "Out of date" in words(app)
    project = project_of(press(app, "Undo"))
    assert (project.problem.cycle_time, project.request.demand) == (Fraction("40.9"), 380_000)


def test_prices_stops_and_tool_lives_leave_a_typed_cycle_time_and_the_proof(app):
    press(enter(app, cycle_time=45), "Solve")
    enter(app, machine_cost=3_000_000, budget="5.9 M", tool_change="2 min")
    assert project_of(app).problem.cycle_time == 45 and not project_of(app).is_stale
    assert "Price 6,000,000 EUR" in words(app) and "100,000 EUR over the budget of 5,900,000 EUR." in words(
        app
    )
    send(app, tasks=[TASKS[0], [10, 18, "A,B", 500, 9.7, "new remark"], *TASKS[2:]])
    project = project_of(press_key(app, "update_part"))
    assert project.design.proven and not project.is_stale
    assert project.design.problem.tasks[0].tool_life == 500
    assert project.design.problem.tasks[0].notes["Remarks"] == "new remark"
    assert project_of(press_key(app, "take_cycle_time")).problem.cycle_time == Fraction("40.9")


@pytest.mark.parametrize(
    ("name", "text", "said"), [("oee", "180", "180 %"), ("shares", "A 70, B 20", "90 %")]
)
def test_a_figure_that_makes_no_sense_changes_nothing(app, name, text, said):
    before = project_of(app)
    assert said in words(enter(app, **{name: text}))
    assert project_of(app) == before


def test_a_faulty_figure_holds_up_the_set_up():
    app = set_up(send(open_app(bracket())), oee="180")
    assert 'OEE is "180 %"' in words(app) and project_of(app).name == bracket().name
    assert project_of(set_up(app, oee="80")).request == ASKED


def test_a_revised_sheet_brings_only_the_figures_that_it_changed(app):
    enter(app, demand="+20 %")
    send(app, [["OEE", 0.9] if row[:1] == ["OEE"] else row for row in RFQ])
    project = project_of(press_key(app, "update_part"))
    assert (project.request.demand, project.request.oee) == (456_000, Fraction("0.9"))
    assert project.problem.cycle_time == Fraction("38.3")


def test_a_point_of_the_demand_curve_is_adopted_with_its_demand(app):
    settle(app.switch_page("pages/trade_offs.py"))
    assert [point.name[:7] for point in points(app)][2:5] == ["380,000", "418,000", "456,000"]
    assert load_project(dump_project(project_of(app))).known.studies == project_of(app).known.studies
    project = project_of(press(pick(app, "456,000 parts a year, cycle time 34.1 s"), "Adopt"))
    assert (project.request.demand, project.problem.cycle_time) == (456_000, Fraction("34.1"))
    assert not project.is_stale and "456,000" in [point.name[:7] for point in points(app)]


def test_a_part_with_no_demand_says_nothing_of_output_or_budget():
    app = open_app(bracket())
    assert not any("parts a year" in each.value or "budget" in each.value for each in app.main.markdown)
