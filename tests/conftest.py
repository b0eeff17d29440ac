import pytest


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test may touch the user's own saved work."""
    folder = tmp_path / "data"
    monkeypatch.setenv("TLCORE_DATA_DIR", str(folder))
    return folder
