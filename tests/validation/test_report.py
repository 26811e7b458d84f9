import re
import sys
from types import SimpleNamespace

import pytest

from tests.validation import report


def test_named_sections_are_replaced_in_place(tmp_path, monkeypatch):
    def provide(name, text):
        study = SimpleNamespace(section=lambda data, figures: text)
        monkeypatch.setitem(sys.modules, f"tests.validation.studies.ship.{name}", study)

    monkeypatch.setattr(report, "STUDIES", {"first": "ship", "second": "ship"})
    page = tmp_path / "validation.md"
    provide("first", "## Old")
    provide("second", "## Kept")
    report.regenerate(page, tmp_path, ["second", "first"])
    before = page.read_text(encoding="utf-8")
    assert before.index("## Old") < before.index("## Kept")
    provide("first", "## New")
    provide("second", "## Not asked for")
    report.regenerate(page, tmp_path, ["first"])
    assert page.read_text(encoding="utf-8") == before.replace("## Old", "## New")


@pytest.mark.parametrize(("arguments", "message"), [(["nothing"], "no study 'nothing'"), ([], "does not name")])
def test_bad_requests_are_explained(arguments, message, monkeypatch, capsys):
    monkeypatch.delenv("SHIPGUIDE_REFERENCE_DATA", raising=False)
    with pytest.raises(SystemExit):
        report.main(arguments)
    assert message in capsys.readouterr().err


def test_the_page_has_every_study_and_its_plots():
    text = report.PAGE.read_text(encoding="utf-8")
    assert tuple(re.findall(r"<!-- study: (\w+) -->", text)) == tuple(report.STUDIES)
    assert all((report.PAGE.parent / link).is_file() for link in re.findall(r"!\[.*\]\((.*)\)", text))
