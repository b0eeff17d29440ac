import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_python_examples_run():
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.DOTALL)
    names = {}
    exec("\n".join(examples), names)
    assert names["result"].status == names["lean"].status == "optimal"


def test_the_example_of_a_search_with_the_compiler_off_runs():
    (example,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/adding-a-rule.md").read_text("utf-8"), re.DOTALL
    )
    exec(example, names := {})
    assert names["search"].current.search.progress.expanded


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
