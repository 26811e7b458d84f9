"""The search knows no canals. This tells when that is likely to matter."""

import numpy as np

from shipguide.guidance.voyage.route import Position
from shipguide.sea.places import distances_nm

_MOUTHS = {  # in open water off each end
    "Suez": ((31.4, 32.4), (29.8, 32.55)),
    "Panama": ((9.45, -79.9), (8.8, -79.5)),
    "Kiel": ((54.0, 8.2), (54.5, 10.3)),
}
_SHORTER_SHARE = 0.75  # of the way by sea. The way through a canal is measured as the crow flies, so it seems short
_UNFOUND = 3.5  # times the direct distance: taken as the way by sea, where none was found


def canal_notes(start: Position, end: Position, by_sea_nm: float | None = None) -> list[str]:
    """A sentence for the nearest canal between the ends, if it would be much shorter than the way by sea."""
    through_nm = {}
    for name, mouths in _MOUTHS.items():
        before, after = (distances_nm(each, *np.array(mouths).T) for each in (start, end))
        # Panama's Pacific mouth is its south-eastern one, so the nearer mouth does not tell the ocean.
        if name == "Panama" or before.argmin() != after.argmin():
            through_nm[name] = before.min() + after.min()
    name = min(through_nm, key=through_nm.__getitem__)
    if through_nm[name] >= _SHORTER_SHARE * (by_sea_nm or _UNFOUND * distances_nm(start, *np.array([end]).T)[0]):
        return []
    return [
        f"The {name} Canal is not known, and may be much the shorter way. To use it, find one route to it and another "
        "from it."
    ]
