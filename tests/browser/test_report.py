import re

from playwright.sync_api import expect

from tlcore.exports.report import report_html
from tlcore.storage.samples import load_sample


def test_the_report_prints_with_a_page_for_the_decision_and_one_for_each_machine(browser):
    project = load_sample("Gearbox case")
    machines = project.solved_layout.machines_used
    page = browser.new_page()
    page.set_content(report_html(project).decode())
    expect(page.locator(".chart.js-plotly-plot")).to_have_count(1 + machines)
    expect(page.locator('[data-chart="line"]')).to_contain_text("gives way first")
    page.locator(".page").last.evaluate("appendix => appendix.remove()")
    for paper in ("A4", "Letter"):
        pdf = page.pdf(format=paper, landscape=True)
        assert len(re.findall(rb"/Type /Page\b", pdf)) == 1 + machines
    page.close()
