from pathlib import Path

import pytest

from tlcore.storage.atomic import write_atomically


def hold(monkeypatch, times):
    """As on Windows, while another program has the file open."""
    refusals, replace = [PermissionError(13, "Access is denied")] * times, Path.replace

    def held(draft, path):
        if refusals:
            raise refusals.pop()
        return replace(draft, path)

    monkeypatch.setattr(Path, "replace", held)


def test_a_file_is_written_although_it_is_held_for_a_moment(tmp_path, monkeypatch):
    hold(monkeypatch, 1)
    write_atomically(tmp_path / "new", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_a_file_that_stays_open_is_left_as_it_was(tmp_path, monkeypatch):
    (tmp_path / "open").write_bytes(b"old")
    hold(monkeypatch, 99)
    with pytest.raises(PermissionError):
        write_atomically(tmp_path / "open", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
