"""An RTZ that is read and written again. Names, order and types are those of CIRM's schemas 1.0 and 1.2."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from xml.etree.ElementTree import canonicalize, fromstring, tostring

import pytest

from shipguide.base.errors import InputError
from shipguide.formats.routes import read_route
from shipguide.formats.routes.rtz_writing.waypoints import NEW_LEG
from shipguide.formats.routes.writer import write_route
from shipguide.guidance.voyage import amending
from shipguide.guidance.voyage.rest_of_route import route_from
from shipguide.guidance.voyage.route import Route, Waypoint, marked
from shipguide.store.session import StateFile
from shipguide.store.voyage import VERSION, Draft, load_draft, save_draft

START = datetime(2026, 3, 14, 6, tzinfo=UTC)
PLAN = """<?xml version="1.0" encoding="UTF-8"?>
<route xmlns="http://www.cirm.org/RTZ/1/2" xmlns:m="urn:maker" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       version="1.2">
 <routeInfo routeName="plan" routeAuthor="2/O Ødegård" routeStatus="Approved" vesselMaxWind="50"
            routeChangesHistory="First draft">
  <extensions><extension manufacturer="M" name="info" xsi:type="m:Info"><m:port code="NOOSL"/></extension></extensions>
 </routeInfo>
 <waypoints>
  <defaultWaypoint radius="0.6"><leg starboardXTD="0.2" portsideXTD="0.2" safetyContour="20"/></defaultWaypoint>
  <waypoint id="7" revision="2" name="A"><position lat="0" lon="0"/></waypoint>
  <waypoint id="3" revision="0" name="B" radius="1.5"><position lat="0" lon="1.123456789"/>
   <leg starboardXTD="2" portsideXTD="3" safetyContour="50" staticUKC="9" legNote1="Call VTS">
    <extensions><extension manufacturer="M" name="checked"/></extensions></leg></waypoint>
  <waypoint id="12" revision="5" name="C"><position lat="0" lon="2"/>
   <leg safetyContour="10" legInfo="Fairway"/></waypoint>
  <waypoint id="4" revision="0" name="D"><position lat="1" lon="2"/><leg legNote2="Pilot"/></waypoint>
 </waypoints>
 <schedules>
  <schedule id="1" name="Master's"><manual><scheduleElement waypointId="7" etd="2026-03-14T06:00:00Z"/>
   <scheduleElement waypointId="3" speed="12" stay="PT2H" Note="Bunkers"/></manual></schedule>
  <schedule id="2" name="Router's"><calculated><scheduleElement waypointId="4" eta="2026-03-15T00:00:00Z"
   absFuelSave="3" windSpeed="20" etaWindowAfter="PT30H"/></calculated></schedule>
 </schedules>
 <extensions><extension manufacturer="M" name="path"><path xmlns="">7 3</path></extension></extensions>
</route>"""
REAL = (
    "RTZ1.0MandatoryElementsAndAttributes.rtz",
    "RTZ1.2AllOptionalElementsAndAttributes.rtz",
    "JPNGO_STLAW_MANUFACTURER_RTZ.rtz",
    "defaultwaypoint.rtzp",
)


@pytest.fixture
def opened(tmp_path):
    def open_text(text):
        (tmp_path / "in.rtz").write_text(text, "utf-8")
        return read_route(tmp_path / "in.rtz")

    return open_text


@pytest.fixture
def plan(opened):
    return opened(PLAN)


@pytest.fixture
def again(tmp_path):
    """The route as it reads once it has been written."""

    def write(route, remark="", version=None, name="plan"):
        write_route(route, tmp_path / f"{name}.rtz", remark, version)
        return read_route(tmp_path / f"{name}.rtz")

    return write


def tree(route):
    return fromstring(route.rtz)


def whole(element):
    return canonicalize(tostring(element, "unicode"), strip_text=True)


def points(route):
    return {each.get("id"): each for each in tree(route).findall("{*}waypoints/{*}waypoint")}


def leg(point):
    return point.find("{*}leg").attrib


def schedules(route):
    return [each.get("name") for each in tree(route).findall("{*}schedules/{*}schedule")]


def status(route):
    return tree(route).find("{*}routeInfo").get("routeStatus")


@pytest.mark.parametrize("name", REAL)
def test_a_real_file_comes_back_element_for_element(reference_data, again, name):
    route = read_route(reference_data / "routes" / name)
    assert whole(tree(again(route, name=route.name))) == whole(tree(route))
    for version in ("1.0", "1.2"):
        written = again(route, version=version)
        assert (tree(written).get("version"), written.legs) == (version, route.legs)


def test_prefixes_stay_since_a_value_may_use_one(plan, again):
    written = again(plan)
    assert whole(tree(written)) == whole(tree(plan))
    assert 'xmlns:m="urn:maker"' in written.rtz


@pytest.mark.parametrize(
    "text",
    [
        PLAN.replace('xmlns="http://www.cirm.org/RTZ/1/2"', ""),
        PLAN.replace("http://www.cirm.org/RTZ/1/2", "urn:own"),
        PLAN.replace("<", "<r:").replace("<r:/", "</r:").replace("r:?", "?").replace("r:m:", "m:")
        .replace("r:path", "path").replace('xmlns="http', 'xmlns:r="http'),
        PLAN.replace("routeInfo", "RouteInfo").replace(" lat=", " Lat="),
    ],
    ids=["no namespace", "its own", "a prefix", "capitals"],
)  # fmt: skip
def test_a_makers_way_of_writing_comes_back_as_the_standard(plan, opened, again, text):
    assert whole(tree(again(opened(text)))) == whole(tree(plan))


def test_other_times_on_the_same_track_come_first_and_only_once(plan, again):
    written = again(amending.at_speed(again(amending.at_speed(plan, 9)), 10))
    assert schedules(written) == ["shipguide", "Master's", "Router's"]
    assert [(each.speed_kn, each.wait_h) for each in written.legs] == [(10, 0), (10, 2), (10, 0)]
    assert list(map(whole, points(written).values())) == list(map(whole, points(plan).values()))


def test_a_moved_waypoint_keeps_itself_and_its_legs_claim_nothing(plan, again):
    written = again(amending.moved(plan, 1, (0.5, 1)))
    first, moved, after, last = points(written).values()
    assert moved.attrib == {"id": "3", "revision": "1", "name": "B", "radius": "1.5"}
    assert leg(moved) == {"safetyContour": "50", "legInfo": NEW_LEG, "geometryType": "Loxodrome"}
    assert moved.find(".//{*}formerLeg").get("legNote1") == "Call VTS"
    assert (after.get("revision"), leg(after)["legInfo"]) == ("6", NEW_LEG)
    assert [whole(first), whole(last)] == [whole(points(plan)[key]) for key in ("7", "4")]
    assert (schedules(written), status(written)) == (["shipguide"], None)
    assert tree(written).find(".//{*}manual/*[@waypointId='3']").get("Note") == "Bunkers"
    for path in ("{*}extensions", "{*}waypoints/{*}defaultWaypoint", ".//{*}extension[@name='info']"):
        assert whole(tree(written).find(path)) == whole(tree(plan).find(path))


def test_a_new_waypoint_takes_no_id_that_was_used_and_the_strictest_contour(plan, again):
    route = amending.inserted(amending.removed(amending.removed(plan, 2), 1), 1, (2, 0))
    written = points(again(route))
    assert list(written) == ["7", "13", "4"]
    assert leg(written["13"])["safetyContour"] == leg(written["4"])["safetyContour"] == "50"


def test_both_parts_of_a_split_leg_keep_all(plan, again):
    written = points(again(amending.inserted(plan, 1, (0, 0.5))))
    assert leg(written["13"]) == leg(written["3"]) == leg(points(plan)["3"]) | {"geometryType": "Loxodrome"}


@pytest.mark.parametrize(
    ("off_nm", "limits", "note"), [(0, ("2", "3"), "Call VTS"), (0.495, ("1.50", "2.50"), "Call VTS"), (5, None, None)]
)
def test_the_leg_from_her_position_stays_inside_the_checked_corridor(plan, again, off_nm, limits, note):
    written = points(again(route_from(plan, (off_nm / 59.705, 0.9), START)))
    assert list(written) == ["13", "3", "12", "4"]
    found = leg(written["3"])
    assert ((found.get("starboardXTD"), found.get("portsideXTD")), found.get("legNote1")) == (
        limits or (None,) * 2,
        note,
    )
    assert whole(written["12"]) == whole(points(plan)["12"])


def test_a_waypoint_that_was_made_anew_is_known_by_its_place(plan, again):
    route = Route("Found", tuple(Waypoint(each.lat, each.lon, each.name) for each in plan.waypoints), rtz=plan.rtz)
    assert list(map(whole, points(again(route)).values())) == list(map(whole, points(plan).values()))


def test_version_1_0_has_its_own_spelling_and_units_and_loses_nothing(plan, again):
    old = again(plan, version="1.0")
    root = tree(old)
    assert (root.tag, root.get("version")) == ("{http://www.cirm.org/RTZ/1/0}route", "1.0")
    _, stay, routed = (each.attrib for each in root.findall(".//{*}sheduleElement"))
    assert stay["stay"] == "02:00:00"
    assert routed == {"waypointId": "4", "eta": "2026-03-15T00:00:00Z", "absFuelSace": "3", "windSpeed": "10.29"}
    assert root.find(".//{*}leg/*") is root.find("{*}routeInfo").get("routeChangesHistory") is None
    assert not any(each.text for each in root.findall(".//{*}leg"))
    assert tree(again(old)).get("version") == "1.0"
    back = again(old, version="1.2").rtz
    as_written = PLAN.replace("PT2H", "PT120M").replace('Wind="50"', 'Wind="50.00"').replace('d="20"', 'd="20.00"')
    assert whole(fromstring(back)) == whole(fromstring(as_written))


@pytest.mark.parametrize("version", ["1.0", "1.1", "1.2"])
@pytest.mark.parametrize("eta", [None, START + timedelta(hours=5)])
def test_a_stay_of_days_is_kept_in_every_version(again, version, eta):
    stay = Waypoint(0, 1, speed_kn=12, eta=eta, stay_h=50.5)
    route = Route("", (Waypoint(0, 0, etd=START), stay, Waypoint(0, 2, speed_kn=12)))
    assert again(route, version=version).legs[1].wait_h == 50.5


def test_an_unknown_version_is_refused(plan, again):
    with pytest.raises(InputError, match="no version of RTZ"):
        again(plan, version="2")


def test_the_verdict_is_the_status_and_is_seen_when_it_is_read_again(plan, again, opened):
    remark = "AVOID (DANGER) for Ship, loading full, at these times and speeds only. " + "She rolls. " * 20
    unsafe = again(replace(plan, name="NOT SAFE: plan"), remark, name="harmless")
    assert tree(unsafe).find("{*}routeInfo").get("routeName") == "harmless"
    assert status(unsafe).startswith("NOT SAFE: AVOID (DANGER) for Ship")
    assert len(status(unsafe)) <= 128
    assert unsafe.name == opened(unsafe.rtz.replace('routeStatus="NOT SAFE', 'routeStatus="OK')).name
    assert unsafe.name == again(unsafe, name="NOT SAFE - harmless").name == "NOT SAFE: harmless"
    safe = again(replace(unsafe, name=marked(unsafe.name, "")), "ACCEPTABLE for Ship.")
    assert "NOT SAFE" not in safe.rtz + safe.name
    assert 'formerStatus="Approved"' in safe.rtz
    assert "ACCEPTABLE" not in again(amending.at_speed(safe, 20)).rtz


def test_marks_do_not_pile_up():
    assert marked("NOT SAFE - MARGINAL: NOT KNOWN TO BE SAFE_Leg 2", "MARGINAL", " - ") == "MARGINAL - Leg 2"
    assert marked("MARGINALIA", "") == "MARGINALIA"


def test_an_edited_route_keeps_its_file_over_a_restart(plan, tmp_path):
    file, edited = StateFile(tmp_path / "voyage.json", VERSION, 10**6), amending.moved(plan, 1, (0.5, 1))
    save_draft(Draft(edited=edited), file)
    assert load_draft(file).edited == edited
    assert (edited.rtz, edited.waypoints[1].rtz_index) == (plan.rtz, 1)
