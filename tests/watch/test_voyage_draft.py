"""Which forecast a restored voyage keeps."""

import os

import pytest

from shipguide.watch.voyage.draft import DraftEditor


@pytest.mark.parametrize(("own_s", "kept"), [(2000, "own"), (500, "bridge"), (None, "bridge")])
def test_a_restored_voyage_keeps_the_newer_of_its_forecast_and_the_bridges(monkeypatch, tmp_path, own_s, kept):
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path / "home"))
    for name, saved_s in (("bridge", 1000), ("own", own_s)):
        if saved_s:
            (tmp_path / name).touch()
            os.utime(tmp_path / name, (saved_s, saved_s))
    before = DraftEditor(lambda names: None, pytest.fail)
    before.open_forecasts([tmp_path / "own"])
    assert before.write()
    editor = DraftEditor(lambda names: None, pytest.fail)
    editor.offer_forecasts([tmp_path / "bridge"])
    assert editor.draft.forecast_files == (tmp_path / kept,)
