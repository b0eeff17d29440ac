import pytest

from tlcore.solvers.api import warm_up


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
