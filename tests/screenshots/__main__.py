"""`python -m tests.screenshots [NAME ...]` draws the manual's pictures into docs/images, from the real window.

With `--review FOLDER` it draws those and the other screens there instead, in every palette at two sizes.
"""

import argparse
import importlib
import inspect
import os
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
IMAGES = HERE.parent.parent / "docs" / "images"


def pictures():
    """By name. Each function takes a `Stage` and returns the widget to be drawn."""
    names = sorted(path.stem for path in HERE.glob("[a-z]*.py") if path.stem not in ("stage", "review"))
    modules = [importlib.import_module(f"tests.screenshots.{name}") for name in names]
    return {
        name.replace("_", "-"): function
        for module in modules
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--review", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["SHIPGUIDE_HOME"] = home
        from tests.screenshots.review import SCENES, save_all
        from tests.screenshots.stage import Stage

        known = pictures() | (SCENES if arguments.review else {})
        if unknown := set(arguments.names) - set(known):
            parser.error(f"no picture '{unknown.pop()}'; there are {', '.join(known)}")
        for name in arguments.names or known:
            with Stage() as stage:
                if arguments.review:
                    arguments.review.mkdir(parents=True, exist_ok=True)
                    save_all(stage, known[name](stage), arguments.review / name)
                else:
                    stage.save(known[name](stage), IMAGES / f"{name}.png")
            (Path(home) / "state.json").unlink(missing_ok=True)


if __name__ == "__main__":
    main()
