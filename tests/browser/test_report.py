import re
from dataclasses import replace

from playwright.sync_api import expect

from tlcore.analysis.asking.recording import recorded
from tlcore.analysis.asking.sweeps import CYCLE_TIME, MACHINES, SPINDLES
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import known_of
from tlcore.exports.report import report_html
from tlcore.model.assumption import Assumption
from tlcore.storage.samples import load_sample


def with_alternatives(project):
    """Three scenarios, odds, and three curves."""
    scenarios = tuple(Design(project.problem, project.solved.result, name=name) for name in "ABC")
    project = replace(project, scenarios=scenarios, odds=Assumption("triangular", 2, "spread"))
    for kind in (MACHINES, CYCLE_TIME, SPINDLES):
        now = getattr(project.problem, *kind.axis_names)
        project = recorded(project, known_of(project), kind.study(project, [now, now + 1]))
    return project


def test_the_report_prints_with_a_page_for_the_decision_the_alternatives_and_each_machine(browser):
    project = with_alternatives(load_sample("Gearbox case"))
    machines = project.solved_layout.machines_used
    page = browser.new_page()
    page.set_content(report_html(project).decode())
    expect(page.locator(".chart.js-plotly-plot")).to_have_count(1 + 3 + machines)
    expect(page.locator('[data-chart="line"]')).to_contain_text("gives way first")
    page.locator(".page").last.evaluate("appendix => appendix.remove()")
    for paper in ("A4", "Letter"):
        pdf = page.pdf(format=paper, landscape=True)
        assert len(re.findall(rb"/Type /Page\b", pdf)) == 2 + machines
    page.close()
