"""The page for the relieving officer says what the bridge says."""

import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from shipguide.gui.reports.handover import save_pdf
from shipguide.guidance import judge, wording
from shipguide.guidance.advice import withhold
from shipguide.guidance.grounds import Reason, Withheld
from shipguide.live.alerts import KINDS, Alert
from shipguide.watch.banner import banner_of
from shipguide.watch.handover import handover_of
from shipguide.watch.state import Phase, State

CALM, STORM = [1.5] * 10, [1.5, 1.5, 9, 9, 1.5, 1.5]
SAFE = re.compile("acceptable|marginal|to spare|no change", re.IGNORECASE)


@pytest.fixture
def sail(rig, monkeypatch):
    def state_in(heights_m, every_h=6):
        rig.bridge.steer(270, 8)
        rig.bridge.choose_forecast([rig.write_forecast(heights_m, every_h=every_h)], (45.0, -30.0))
        rig.wait(minutes=7)
        rig.update()
        assert rig.state.outlook
        return rig.state

    monkeypatch.setattr(judge, "CLOSE_SHARE", -1.0)  # no simulation
    return state_in


@pytest.fixture
def page(qapp, tmp_path):
    def text_of(state):
        save_pdf(state, tmp_path / "handover.pdf")
        (only,) = PdfReader(tmp_path / "handover.pdf").pages
        return " ".join(only.extract_text().split())

    return text_of


def test_a_calm_watch_has_twelve_acceptable_hours(sail, page):
    state = sail(CALM)
    hours, text = handover_of(state).hours, page(state)
    assert (hours[0].row[0], hours[-1].row[0]) == ("06:07–07:00", "18:00–19:00")
    assert {hour.row[-1] for hour in hours} == {"ACCEPTABLE"}
    assert all(words in text for words in ("ACCEPTABLE until", "270° at 8 kn", "No change", "Master's orders"))


def test_a_storm_ahead_has_the_banners_deadline_and_offers(sail, page):
    state = sail(STORM)
    banner, text = banner_of(state), page(state)
    assert banner.offers and banner.ahead in text and banner.detail.removesuffix(" go to:") in text
    to_do = " ".join(handover_of(state).to_do)
    assert all(wording.bearing(offer.course_deg) in to_do for offer in banner.offers)
    for hour in handover_of(state).hours:
        if f"{state.outlook.acceptable_until:%H:%M}" < hour.row[0][-5:]:
            assert hour.row[-1].startswith("AVOID")


def test_in_a_storm_the_first_thing_to_do_is_for_now(sail, page):
    state = sail([7] * 4)
    first = handover_of(state).to_do[0]
    assert first.startswith("Now") and wording.course_and_speed(banner_of(state).offers[0]) in first
    assert "No change" not in page(state)


def test_hours_beyond_the_forecast_are_not_acceptable(sail):
    hours = handover_of(sail([1.5] * 3, every_h=2)).hours
    assert (hours[0].worst.acceptable, hours[-1].row[-1][:7]) == (True, "UNKNOWN")


@pytest.mark.parametrize("heights_m", [CALM, STORM])
def test_nothing_is_acceptable_while_the_verdict_is_withheld(sail, page, heights_m):
    state = sail(heights_m)
    for reason in Reason:
        withheld = Withheld(reason, "Mend this.")
        text = page(replace(state, withheld=withheld, advice=withhold(state.advice, withheld)))
        assert not SAFE.search(text), reason
        assert "Now: Mend this." in text
        assert ("AVOID" in text) == (heights_m is STORM)


def test_with_no_outlook_it_says_why(rig, page):
    rig.type_sea(1.5)
    text = page(rig.state)
    assert "No forecast is open" in text and "No change" not in text
    text = page(State(Phase.FAILED, "boom"))
    assert "NO VERDICT" in text and not SAFE.search(text)


def test_long_texts_leave_room_for_the_orders_on_the_one_page(sail, page):
    state = sail(STORM)
    alerts = tuple(Alert(kind, "<b>Gyro</b> lost. " * 40) for kind in KINDS)
    text = page(replace(state, alerts=alerts, advice=replace(state.advice, warnings=("Mind this. " * 50,) * 20)))
    assert all(words in text for words in ("<b>Gyro</b>", "cut short", "Master's orders", "Taken over"))


def test_an_exercise_is_marked(rig):
    rig.type_sea(1.5)
    rig.connect()
    assert "Sensors" not in handover_of(rig.state).facts
    rig.bridge.sensors.monitor.is_training = True
    rig.update()
    assert "EXERCISE" in handover_of(rig.state).facts["Sensors"]


def test_hours_that_turn_marginal_under_until_are_said_to(sail):
    state = sail([1.5, 1.5, 4, 9, 9, 1.5])
    first = next(step for step in state.outlook.passage.moments if step.verdict == "marginal")
    assert handover_of(state).heading.startswith("ACCEPTABLE until")
    assert f"Marginal from {first.time:%H:%M}." in handover_of(state).reason
