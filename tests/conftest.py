import pytest

from tlcore.solvers.api import warm_up
from tlcore.solvers.engines import has_cbc


def pytest_report_header():
    return "The first test waits until the search is compiled. After a change of its kernels, that takes minutes."


def pytest_runtest_setup(item):
    """A test needs CBC if it has the mark `cbc`, or runs with a `method` that does."""
    method = item.callspec.params.get("method") if hasattr(item, "callspec") else None
    if (method in ("milp", "paper") or item.get_closest_marker("cbc")) and not has_cbc():
        pytest.skip("CBC is not installed.")


@pytest.fixture(scope="session", autouse=True)
def compiled_search():
    """Until the search is compiled, CBC stands in for it."""
    assert warm_up()


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test may touch the user's own saved work."""
    folder = tmp_path / "data"
    monkeypatch.setenv("TLCORE_DATA_DIR", str(folder))
    return folder
