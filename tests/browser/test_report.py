import re

from playwright.sync_api import expect

from tlcore import Layout, Problem, Task
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.exports.report import report_html
from tlcore.model.result import Result
from tlcore.storage.samples import load_sample

BROKEN_WORDS = r"""() => {
    const texts = document.createTreeWalker(document.querySelector(".sheet"), NodeFilter.SHOW_TEXT), broken = [];
    while (texts.nextNode()) for (const word of texts.currentNode.data.matchAll(/\S+/g)) {
        const range = document.createRange();
        range.setStart(texts.currentNode, word.index);
        range.setEnd(texts.currentNode, word.index + word[0].length);
        if (range.getClientRects().length > 1) broken.push(word[0]);
    }
    return broken;
}"""


def printed(browser, project):
    page = browser.new_page()
    page.set_content(report_html(project).decode())
    expect(page.locator(".chart:not(.js-plotly-plot)")).to_have_count(0)
    return page


def test_the_report_prints_with_a_page_for_the_decision_and_one_for_each_machine(browser):
    project = load_sample("Gearbox case")
    page = printed(browser, project)
    expect(page.locator('[data-chart="line 0"]')).to_contain_text("gives way")
    page.locator(".page").last.evaluate("appendix => appendix.remove()")
    for paper in ("A4", "Letter"):
        pages = len(re.findall(rb"/Type /Page\b", page.pdf(format=paper, prefer_css_page_size=True)))
        assert pages == 1 + project.problem.has_prices + project.solved_layout.stations_used
    page.close()


def test_with_many_columns_no_word_breaks_and_no_table_leaves_the_page(browser):
    notes = {f"Column-{n} [mm/rev]": "semi-finish 1010/20" for n in range(25)}
    problem = Problem([Task("OP-1010", 5, True, "Rough mill", notes=notes)], (), 9, 1, 1)
    result = Result("optimal", "linf", 4, 4, Layout([[["OP-1010"]]]))
    page = printed(browser, Project("Wide", problem, solved=Design(problem, result)))
    assert page.evaluate(BROKEN_WORDS) == []
    assert page.locator("body > section").evaluate_all(
        "all => all.every(s => s.scrollWidth <= s.clientWidth)"
    )
    page.close()
