"""What she and her sensors show, against what the bridge was told. C11 has a roll limit of 18° here."""

import math
from dataclasses import replace
from datetime import timedelta

import pytest

from shipguide.api import Advisor
from shipguide.formats.nmea.measurements import (
    Heading,
    Position,
    Roll,
    Sounding,
    Speed,
    Time,
    Track,
    Training,
    WindReading,
)
from shipguide.guidance.grounds import Reason
from shipguide.guidance.witness.findings import Correction, Witness
from shipguide.live.alerts import NEAR_LIMIT
from shipguide.sea.waves import Sea
from shipguide.watch.banner import banner_of
from shipguide.watch.forecast_feed import ForecastChoice
from tests.watch.conftest import START


@pytest.fixture
def quiet(rig):
    rig.bridge.limits.type(roll="18")
    rig.type_sea(1.5)
    rig.connect()
    rig.sense()
    assert rig.said == "ACCEPTABLE"
    return rig


def sail(rig, seconds, amplitude_deg=0.0, *, period_s=25.0, list_deg=0.0, steering=(270.0, 16.0), also=lambda: ()):
    """With no `steering`, an inclinometer alone. The bridge looks every five seconds."""
    for n in range(1, round(2 * seconds) + 1):
        found = [Roll(list_deg + amplitude_deg * math.sin(2 * math.pi * rig.ticks_s / period_s), "XDR"), *also()]
        if steering:
            found += [Heading(steering[0], "HDT"), Speed(steering[1], True, "VHW"), Position(45.0, -30.0, "GGA")]
        rig.bridge.sensors.monitor.take(found)
        rig.ticks_s += 0.5
        if n % 10 == 0:
            rig.set_clock(seconds=5)
    return rig.said


def test_a_roll_beyond_the_limit_is_danger_with_its_angle_its_time_and_one_thing_to_do(quiet):
    assert sail(quiet, 30, 27.0) == "AVOID DANGER"
    banner = banner_of(quiet.state)
    assert banner.reason.startswith("She rolled 27° at 06:00 UTC (limit 18°): ")
    assert (banner.detail, len(banner.offers)) == ("Now go to:", 1)
    offer = banner.offers[0]
    assert abs(offer.course_deg - 270) > 20 or abs(offer.speed_kn - 16) > 3
    assert quiet.state.advice.present.expected_roll_deg == 27
    logged = [text for kind, text in quiet.bridge.events if kind == "heavy roll"]
    assert logged[-1].startswith("She rolled 27° at 06:00:")
    assert logged[-1].endswith("UTC, in 45.00°N 30.00°W, on 270° at 16 kn.")


@pytest.mark.parametrize(
    ("amplitude_deg", "list_deg", "said"),
    [
        (10.0, 0.0, "ACCEPTABLE"),
        (12.0, 0.0, "AVOID OVER THE STANDARD"),
        (1.0, 12.0, "ACCEPTABLE"),
        (1.0, 14.0, "AVOID DANGER"),
    ],
)
def test_sixty_per_cent_is_of_the_swing_and_eighty_of_the_whole_angle(rig, amplitude_deg, list_deg, said):
    rig.bridge.limits.type(roll="18")
    rig.bridge.sensors.steers = False
    rig.type_sea(1.5)
    rig.connect()
    assert sail(rig, 100, amplitude_deg, list_deg=list_deg, steering=None) == said


def test_one_wild_sample_is_no_heavy_roll(quiet):
    quiet.sense(roll_deg=13.0, seconds=0.5)
    assert sail(quiet, 10) == "ACCEPTABLE"


def test_the_heel_of_a_turn_is_no_heavy_roll(quiet):
    sail(quiet, 130)
    for course in range(275, 320, 5):
        sail(quiet, 5, list_deg=min(course - 270.0, 13.0), steering=(course, 16.0))
    assert quiet.state.rules.witness.rolls == ()


def test_it_stands_for_an_hour_though_the_sensors_are_cut(quiet):
    sail(quiet, 25, 12.0)
    quiet.bridge.connect(None)
    quiet.bridge.steer(270, 16)
    assert quiet.wait(minutes=58) == "AVOID OVER THE STANDARD"
    assert quiet.wait(minutes=3) == "ACCEPTABLE"


def test_what_she_has_shown_outlasts_a_restart(quiet):
    quiet.type_sea(1.0, 16, 180)
    quiet.bridge.limits.type(roll="6")
    sail(quiet, 150, 4.0, period_s=16.0)
    witness = quiet.state.rules.witness
    assert (len(witness.rolls), len(witness.corrections)) == (1, 1)
    quiet.restart()
    quiet.sense()
    assert quiet.said.startswith("AVOID")
    assert quiet.state.rules.witness.rolls == witness.rolls
    assert quiet.state.rules.witness.corrections[0].shown.systems == witness.corrections[0].shown.systems


def test_an_exercise_says_nothing_of_her(quiet):
    assert sail(quiet, 25, 12.0, also=lambda: [Training("PSGD")]) == "AVOID OVER THE STANDARD"
    quiet.connect()
    quiet.sense()
    assert quiet.said == "ACCEPTABLE"


def test_her_own_heavy_roll_outlasts_an_exercise(quiet):
    sail(quiet, 25, 12.0)
    quiet.connect()
    sail(quiet, 5, also=lambda: [Training("PSGD")])
    quiet.connect()
    assert sail(quiet, 5) == "AVOID OVER THE STANDARD"


def test_a_course_that_was_held_before_the_sensors_came_is_no_record(rig):
    rig.bridge.sensors.steers = False
    rig.type_sea(1.0)
    rig.wait(hours=1)
    rig.connect()
    assert sail(rig, 30, 4.0, steering=None) == "ACCEPTABLE"


def test_it_goes_when_she_has_altered_and_settled_but_still_bars_that_course(quiet):
    sail(quiet, 25, 12.0)
    assert sail(quiet, 200, steering=(310.0, 16.0)) == "UNKNOWN SETTLING"
    assert sail(quiet, 130, steering=(310.0, 16.0)) == "ACCEPTABLE"
    assert sail(quiet, 40) == "AVOID OVER THE STANDARD"


def test_the_outlook_bars_it_for_the_hour_and_no_longer(quiet):
    quiet.bridge.choose_forecast([quiet.write_forecast([1.5] * 3)], (45, -30), ForecastChoice())
    sail(quiet, 25, 12.0)
    danger = quiet.state.outlook.danger
    assert danger.first == 0
    assert timedelta(minutes=59) <= danger.until.time - START <= timedelta(minutes=80)


def test_far_more_roll_than_predicted_is_judged_in_the_lowest_sea_that_explains_it(quiet):
    quiet.type_sea(1.0, 16, 180)
    sail(quiet, 620, 3.0, period_s=16.0)
    advice, measured_deg = quiet.state.advice, 3.0 / math.sqrt(2) * math.sqrt(2 * math.log(10800 / 16))
    assert advice.situation.sea.hs_m > 2.0
    assert advice.present.expected_roll_deg == pytest.approx(measured_deg, rel=0.12)
    assert f"She rolls as in {advice.situation.sea.hs_m:.1f} m, not the given 1.0 m." in banner_of(quiet.state).reason
    assert advice.situation.sea.source == "corrected by her own motions"
    sail(quiet, 900, 0.2, period_s=16.0)
    assert quiet.state.situation.sea.hs_m > 2.0, "a lull does not undo it"
    quiet.type_sea(shown_m := round(advice.situation.sea.hs_m, 1), 16, 180)
    assert quiet.state.situation.sea.hs_m == pytest.approx(shown_m, abs=0.15), "it is not corrected twice"


def test_a_roll_that_no_sea_explains_leaves_it_unknown(quiet):
    quiet.type_sea(0.5, 5)
    assert sail(quiet, 620, 6.0) == "UNKNOWN CONTRADICTED"
    assert not any(cell.acceptable for cell in quiet.state.polar.cells)
    quiet.restart()
    quiet.bridge.connect(None)
    quiet.bridge.steer(270, 16)
    assert (quiet.wait(minutes=55), quiet.wait(minutes=6)) == ("UNKNOWN CONTRADICTED", "ACCEPTABLE")


def test_the_roll_that_is_predicted_changes_nothing(quiet):
    quiet.type_sea(3.0, 16, 180)
    sail(quiet, 620, quiet.state.advice.present.expected_roll_deg / 2.6, period_s=16.0)
    assert quiet.state.rules.witness.corrections == ()


def test_the_polar_and_the_offers_hold_for_a_measured_roll_period_with_no_click(quiet):
    quiet.type_sea(4.5, 12.5)
    loading_s = quiet.state.advice.roll_period_s
    before = quiet.state.advice.grid("max_hs_m")
    sail(quiet, 900, 1.2, period_s=0.85 * loading_s)
    advice = quiet.state.advice
    assert advice.situation.witness.period_share == pytest.approx(0.85, abs=0.02)
    assert f"and the loading's {loading_s:.1f} s." in banner_of(quiet.state).reason
    assert advice.situation.sea.hs_m == 4.5
    assert (advice.grid("max_hs_m") <= before).all()
    lost = [c for c, was in zip(advice.cells, before.ravel(), strict=True) if c.max_hs_m < 0.8 * was][::6]
    true = replace(quiet.state.rules, condition=quiet.state.condition.changed(roll_period_s=0.85 * loading_s))
    places = [(cell.course_deg, cell.speed_kn) for cell in lost]
    simulated = Advisor().verdicts(replace(true, witness=Witness()), advice.situation.sea, places, neighbours=False)
    assert lost
    assert all(cell.max_hs_m <= 1.15 * own.max_hs_m for cell, own in zip(lost, simulated.cells, strict=True))


def test_the_outlook_starts_from_the_sea_that_an_officer_sees_and_fades_into_the_forecast(rig):
    rig.bridge.choose_forecast([rig.write_forecast([2.8] * 5)], (45, -30), ForecastChoice())
    rig.update()
    rig.type_sea(4.2)
    heights = {
        (step.time - START) / timedelta(hours=1): step.sea.hs_m for step in rig.state.outlook.passage.steps if step.sea
    }
    assert (heights[0], heights[12]) == pytest.approx((4.2, 2.8))
    assert heights[6] == pytest.approx(math.sqrt(4.2 * 2.8))


def test_a_lower_sea_that_is_typed_does_not_hide_the_forecasts(rig):
    rig.bridge.steer(270, 6)
    rig.bridge.choose_forecast([rig.write_forecast([9.0] * 2, every_h=1)], (45, -30), ForecastChoice())
    rig.update()
    assert rig.type_sea(1.0).startswith("AVOID")
    assert "The forecast has 9.0 m here" in banner_of(rig.state).reason


@pytest.mark.parametrize(
    "reading",
    [
        WindReading(45.0, 0.0, "true", "MWD"),
        WindReading(45.0, 90.0, "theoretical", "MWV"),
        WindReading(math.hypot(45, 16), math.degrees(math.atan2(45, 16)), "apparent", "MWV"),
    ],
)
def test_more_wind_is_used(quiet, reading):
    quiet.bridge.wind.type(**{"speed": "17", "from": "270"})
    sail(quiet, 10, also=lambda: [reading])
    sea = quiet.state.situation.sea
    assert (sea.wind.speed_kn, sea.wind.from_deg, sea.wind_origin) == (45, 0, "measured")
    assert quiet.state.wind == "45 kn from 000° (measured)"
    assert abs(quiet.state.advice.present.wind_heel_deg) > 0.5


def test_less_wind_is_not(quiet):
    quiet.bridge.wind.type(**{"speed": "40", "from": "270"})
    sail(quiet, 10, also=lambda: [WindReading(10.0, 0.0, "true", "MWD")])
    assert (quiet.state.situation.sea.wind.speed_kn, quiet.state.situation.sea.rivals) == (40, ())


@pytest.mark.parametrize(("offset_m", "added_m"), [(9.0, 9.0), (-0.5, 11.0), (None, 11.5)])
def test_a_sounding_is_judged_beside_the_grids_depth(quiet, offset_m, added_m):
    assert quiet.state.condition.loading.draught_m == 11.5
    sail(quiet, 10, also=lambda: [Sounding(20.0, offset_m, "DPT")])
    sea = quiet.state.situation.sea
    assert (sea.depth_m, sea.depth_origin, sea.rivals[0].depth_origin) == (20.0 + added_m, "measured", "grid")


def test_the_last_sounding_stands_for_an_hour_after_the_sounder_falls_silent(quiet):
    sail(quiet, 10, also=lambda: [Sounding(20.0, 9.0, "DPT")])
    sail(quiet, 90)
    assert quiet.state.situation.sea.depth_m == 29
    assert quiet.state.shown == "No sounding now. The last, 29 m, is judged for an hour."
    quiet.wait(hours=1)
    sail(quiet, 10)
    assert quiet.state.situation.sea.depth_origin != "measured"


@pytest.mark.parametrize(("track_deg", "ground_kn"), [(90.0, 16.0), (270.0, 4.0)], ids=["gyro", "log"])
def test_a_frozen_gyro_or_log_leaves_it_unknown_after_two_minutes(quiet, track_deg, ground_kn):
    over_ground = [Track(track_deg, "VTG"), Speed(ground_kn, False, "VTG")]
    assert sail(quiet, 110, also=lambda: over_ground) == "ACCEPTABLE"
    assert sail(quiet, 20, also=lambda: over_ground) == "UNKNOWN NO COURSE AND SPEED"
    assert "Few currents explain that" in banner_of(quiet.state).reason
    assert sail(quiet, 10, also=lambda: [Track(280.0, "VTG"), Speed(13.0, False, "VTG")]) == "ACCEPTABLE"


@pytest.mark.parametrize(("heights_m", "word"), [([1.0] * 3, "UNKNOWN"), ([1.0, 14.0, 14.0], "AVOID")])
def test_a_gps_clock_that_is_behind_is_never_acceptable(quiet, heights_m, word):
    path = quiet.write_forecast(heights_m, every_h=3, first=START - timedelta(hours=3))
    quiet.bridge.choose_forecast([path], (45, -30), ForecastChoice())
    sail(quiet, 10, also=lambda: [Time(0.0, quiet.now - timedelta(minutes=170), "ZDA")])
    assert (banner_of(quiet.state).word, quiet.state.withheld.reason) == (word, Reason.CONTRADICTED)


def test_the_alarms_need_only_the_limit(rig):
    rig.bridge.wind.type(speed="30")
    rig.type_sea(2.0)
    rig.connect()
    assert sail(rig, 30, 35.0) == "NO VERDICT"
    assert "near limit" in [alert.kind for alert in rig.state.alerts]
    assert any(text.startswith("She rolled 35°") for _, text in rig.bridge.events)


def test_a_correction_fades_in_twelve_hours():
    told, shown = Sea.of(4.0, 10.0, 350.0), Sea.of(5.0, 12.0, 10.0)
    correction = Correction("heave and pitch", told, shown, START)
    half = correction.applied_to(Sea.of(2.0, 9.0, 100.0), START + timedelta(hours=6)).dominant
    assert (half.hs_m, half.tp_s, half.from_deg) == pytest.approx((2.0 * math.sqrt(1.25), 10.0, 110.0))
    assert correction.applied_to(told, START) == shown
    calm = Correction("observed", Sea.of(0.5, 10.0, 0.0), Sea.of(2.5, 10.0, 0.0), START)
    assert calm.applied_to(told, START + timedelta(hours=6)).hs_m == pytest.approx(5.0)
    assert correction.applied_to(told, START + timedelta(hours=12)) is None


def test_an_exercises_alarm_is_marked_in_the_log_though_it_is_acknowledged_afterwards(quiet):
    sail(quiet, 30, 27.0, also=lambda: [Training("PSGD")])
    quiet.bridge.connect(None)
    quiet.bridge.acknowledge(NEAR_LIMIT)
    quiet.update()
    (acknowledged,) = [text for kind, text in quiet.bridge.events if kind == "acknowledgement"]
    assert acknowledged.startswith("Exercise: ")
