"""What the Ship tab calls each key of the ship file."""

import re

from shipguide.gui.ship.fields import Key

NAME = Key("name", "Name", is_text=True)
PARTICULARS = (
    NAME,
    Key("lpp_m", "Length between perpendiculars", "m"),
    Key("breadth_m", "Moulded breadth", "m"),
    Key("depth_m", "Depth to the watertight deck", "m"),
    Key("design_draught_m", "Design draught", "m"),
    Key("service_speed_kn", "Service speed", "kn"),
    Key("block_coefficient", "Block coefficient"),
)
DESIGN_DISPLACEMENT = (Key("displacement_t", "or displacement at that draught", "t", ""),)
BILGE_KEEL = (Key("length_m", "Keel length", "m", "assumed"), Key("breadth_m", "Keel breadth", "m", "assumed"))
PITCHING = (
    Key("bow_height_m", "Bow height above the keel", "m", "assumed"),
    Key("severe_vertical_acceleration_g", "Severe vertical acceleration", "g", "by length"),
    Key("severe_green_water_per_hour", "Severe green water", "an hour", "30"),
    Key("severe_slams_per_hour", "Severe slamming", "an hour", "30"),
)
STOW = (Key("deck_tiers", "Tiers of containers on deck", "", "assumed", is_whole=True),)
CEILINGS = (Key("max_hs_m", "Ceiling on Hs", "m", "none"), Key("max_wind_kn", "Ceiling on the wind", "kn", "none"))
FORM = (
    Key("midship_coefficient", "Midship coefficient", "", "estimated"),
    Key("waterplane_coefficient", "Waterplane coefficient", "", "estimated"),
)
HULL = (
    Key("scale", "Scale: metres per unit of the file", "", "1"),
    Key("x_offset_m", "Shift forward", "m", "0"),
    Key("z_offset_m", "Shift up", "m", "0"),
    Key("y_scale", "Further factor on breadths", "", "1"),
    Key("z_scale", "Further factor on heights", "", "1"),
)
POINT = (
    NAME,
    Key("x_m", "Forward of the aft perpendicular", "m"),
    Key("z_m", "Above the keel", "m"),
    Key("y_m", "Off the centre line", "m", "0"),
)
LOADING = (
    NAME,
    Key("draught_m", "Draught amidships", "m"),
    Key("trim_m", "Trim by the stern", "m", "0"),
    Key("gm_m", "Fluid GM", "m"),
    Key("kg_m", "or fluid KG", "m", ""),
    Key("roll_period_s", "Roll period", "s", "estimated"),
)
LIMITS = (
    Key("roll_limit_deg", "Roll limit", "°", "class rule"),
    Key("acceleration_limit_g", "Lateral acceleration limit", "g", "0.5"),
)
FURTHER = (
    Key("roll_gyradius_m", "Roll radius of gyration", "m", "0.38 B"),
    Key("pitch_gyradius_m", "Pitch radius of gyration", "m", "0.25 L"),
    Key("linear_damping", "Linear damping", "", "estimated"),
    Key("quadratic_damping", "Quadratic damping", "1/rad", "estimated"),
    Key("windage_area_m2", "Windage area", "m²", "estimated"),
    Key("windage_height_m", "Windage centre above the water", "m", "estimated"),
    Key("min_gm_m", "Least GM allowed", "m", "IS Code"),
    Key("probability", "Share of the time at sea", "", "none"),
)
BOOKLET = (
    Key("booklet_km_m", "KM", "m", "the hull's"),
    Key("booklet_displacement_t", "Displacement", "t", "the hull's"),
)
PROPULSION = (
    Key("speeds_kn", "Speeds", "kn", "such as 12  16  20", is_list=True),
    Key("resistance_kilonewtons", "Calm-water resistance", "kN", "estimated", is_list=True),
    Key("propeller_count", "Propellers", "", "1", is_whole=True),
    Key("propeller_diameter_m", "Propeller diameter", "m", "estimated"),
    Key("thrust_coefficients", "Thrust curve k0 k1 k2", "", "estimated", is_list=True),
    Key("wake_fraction", "Wake fraction", "", "estimated"),
    Key("thrust_deduction", "Thrust deduction", "", "estimated"),
)
DECAY = (
    Key("column", "Roll column", empty="guessed", is_text=True),
    Key("scale", "Model scale, 1 to", "", "full size"),
    Key("rate_hz", "Sampling rate, if it has no times", "Hz", ""),
)

_CAPTIONS = {
    key.name: key.caption.removeprefix("or ").partition(":")[0]
    for keys in (BILGE_KEEL, PARTICULARS, PITCHING, FORM, HULL, POINT, LOADING, LIMITS, FURTHER, BOOKLET, PROPULSION)
    for key in (*keys, *STOW, *CEILINGS)
} | {"booklet_heel_deg": "Heel", "booklet_gz_m": "GZ", "x_axis": "x points", "z_axis": "z points", "file": "File"}


def caption(table: str, key: str) -> str:
    return "Keel breadth" if (table, key) == ("bilge_keel", "breadth_m") else _CAPTIONS.get(key, key)


def in_words(message: str) -> str:
    """A message about the file, with the tab's captions in place of the keys."""
    message = message.replace(" in [hull]", " under Hull")
    message = message.replace(", without quotes or a unit", ", without its unit")
    return re.sub(
        r"(?<![\w/\\'])([a-z]+(?:_[a-z0-9]+)+)(?![\w']|\.\w)",
        lambda found: f"“{_CAPTIONS[found[1]]}”" if found[1] in _CAPTIONS else found[1],
        message,
    )
