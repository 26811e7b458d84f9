"""Slow results that depend on their arguments alone are worked out once in a run, for all its tests and workers."""

import pickle
from contextlib import suppress

from shipguide.base import cache

_LEAST_CASES = 500  # fewer are solved sooner than they are looked up


def share_hulls(folder, cache_folder):
    """Whichever data folder a test gives itself. The programs that tests start find them in `cache_folder`."""
    cache.cache_folder = lambda: folder
    cache_folder.mkdir()
    for kind in ("strips", "projections", "levers"):
        (folder / kind).mkdir(parents=True, exist_ok=True)
        with suppress(OSError):  # Windows asks for a privilege
            (cache_folder / kind).symlink_to(folder / kind, target_is_directory=True)


def share_wave_forces(folder, strip_theory):
    """They are kept under a hash of every argument of their kernel, so a test that alters one gets its own."""
    solve = strip_theory._wave_forces
    (folder / "forces").mkdir(exist_ok=True)

    def shared(omegas, *others):
        if len(omegas) < _LEAST_CASES:
            return solve(omegas, *others)
        path = folder / "forces" / cache.digest(omegas, *others)
        with suppress(OSError, EOFError, pickle.UnpicklingError):  # another worker may be writing it
            return pickle.loads(path.read_bytes())
        forces = solve(omegas, *others)
        with suppress(OSError), path.open("xb") as file:
            pickle.dump(forces, file)
        return forces

    strip_theory._wave_forces = shared
