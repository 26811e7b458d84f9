"""Third-party licence notices, for just the packages and system libraries whose files went into a bundle."""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from importlib import metadata
from pathlib import Path

PREFACE = """Third-party software in this folder

Each part keeps its own licence, given below. Qt, PySide6 and Shiboken are used under the GNU LGPL, version 3. They
are unmodified shared libraries in _internal/PySide6 and _internal/shiboken6, and you may replace them with your own
builds. Their source is at https://download.qt.io/official_releases/. The same holds for the other libraries under
the LGPL that are listed here: each is a file of its own in _internal, and its notice says where its source is.

Where a notice refers to /usr/share/common-licenses, that licence is at the end of this file. Many notices describe
a project's whole source, and so also name parts and licences that are not in this folder.
"""
KEPT = Path(__file__).resolve().parent / "licences"
INDEX = tomllib.loads((KEPT / "index.toml").read_text(encoding="utf-8"))
COMMON_LICENCES = Path("/usr/share/common-licenses")
_LICENCE_FILE = re.compile(r"(?i)licen[cs]e|copying|notice|authors")
_LIBRARY = re.compile(r"(?i)^lib(?!.*\.cpython-).*\.so(\.|$)|\.(dll|dylib)$")
# A wheel's metadata says nothing of these, and nor does a system package's.
_GPL_LIBRARY = re.compile(r"(?i)^(lib)?(readline|gdbm|fftw3|gsl|Qt6(VirtualKeyboard|Charts|Graphs|Quick3D))")


@dataclass(frozen=True)
class Notice:
    name: str
    licence: str
    texts: tuple[str, ...] = ()
    libraries: tuple[str, ...] = ()


def is_gpl(licence: str) -> bool:
    """Whether the GPL or AGPL applies, with neither another choice nor an exception."""
    choices = re.split(r"(?i) or (?!later)|; ", licence)
    gpl = r"(?<!L)GPL|(?<!Lesser )General Public"
    return all(re.search(gpl, choice) and "exception" not in choice.lower() for choice in choices)


def under_gpl(notices: Iterable[Notice]) -> list[str]:
    found = []
    for notice in notices:
        found += [f"{notice.name} ({notice.licence})"] if is_gpl(notice.licence) else []
        found += [f"{library} in {notice.name}" for library in notice.libraries if _GPL_LIBRARY.match(library)]
    return found


def gather(origins: Iterable[str]) -> list[Notice]:
    """`origins` are the files that were copied."""
    left, notices = {os.path.normpath(origin) for origin in origins}, []
    carried = defaultdict(list)  # libraries that are not their package's own, by the part of the index that they are
    for package in metadata.distributions():
        used = left & {os.path.normpath(package.locate_file(file)) for file in package.files or ()}
        left -= used
        if package.name != "shipguide" and any(".dist-info" not in file for file in used):
            own = {file for file in used if _matches(file, INDEX["own"].get(package.name, ()))}
            notices.append(_of_package(package, _libraries(own)))
            for library in _libraries(used - own):
                carried[_part_of(library) or f"{library} in {package.name}"].append(library)
    python = (Path(folder) / "LICENSE.txt" for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    notices.append(Notice(f"Python {platform.python_version()}", "PSF-2.0", _texts(python) + _kept_for("Python")))
    system, libraries = defaultdict(list), [name for name in _libraries(left) if "python" not in name]
    owners = _debian_packages(libraries)
    for library in libraries:
        if library in owners:
            system[owners[library]].append(library)
        else:
            carried[_part_of(library) or library].append(library)
    for name, files in system.items():
        texts = _texts([Path("/usr/share/doc") / name / "copyright"])
        notices.append(Notice(name, "see its notice", texts, tuple(files)))
    for key, files in carried.items():
        part = INDEX["part"].get(key)
        about = (part["name"], part["licence"], _kept(key)) if part else (key, "unknown", ())
        notices.append(Notice(*about, _libraries(files)))
    return sorted(notices, key=lambda notice: notice.name.lower())


def document(notices: list[Notice], credits: Iterable[Path] = ()) -> str:
    parts = [PREFACE, "\n".join(f"{notice.name}: {notice.licence}" for notice in notices)]
    for notice in notices:
        libraries = [f"Libraries: {', '.join(notice.libraries)}"] if notice.libraries else []
        texts = notice.texts or ["Its package holds no licence text."]
        parts += [_heading(f"{notice.name}: {notice.licence}"), *libraries, *texts]
    for path in credits:
        parts += [_heading(f"Data: {path.parent.name}"), *_texts([path])]
    cited = set(re.findall(r"common-licenses/([\w.-]*\w)", "\n".join(parts)))
    common = {path.name: path for name in cited if (path := COMMON_LICENCES / name).is_file()}
    common |= {path.stem: path for path in KEPT.glob("*.txt") if path.name[0].isupper()}
    for name, path in sorted(common.items()):
        parts += [_heading(f"Licence: {name}"), *_texts([path])]
    return "\n\n".join(parts) + "\n"


def _matches(file: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(f"/{Path(file).as_posix()}", f"*/{pattern}") for pattern in patterns)


def _part_of(library: str) -> str | None:
    return next((key for key, part in INDEX["part"].items() if _matches(library, part.get("libraries", ()))), None)


def _kept(key: str) -> tuple[str, ...]:
    return (f"Source: {INDEX['part'][key]['source']}", (KEPT / f"{key}.txt").read_text(encoding="utf-8"))


def _kept_for(package: str) -> tuple[str, ...]:
    return tuple(
        text for key, part in INDEX["part"].items() if package in part.get("packages", ()) for text in _kept(key)
    )


def _heading(title: str) -> str:
    return f"{'=' * 100}\n{title}\n{'=' * 100}"


def _libraries(files: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted({Path(file).name for file in files if _LIBRARY.search(Path(file).name)}))


def _texts(paths: Iterable[Path]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(path.read_text(encoding="utf-8", errors="replace") for path in paths if path.is_file()))


def _of_package(package: metadata.Distribution, libraries: tuple[str, ...]) -> Notice:
    about = package.metadata
    classes = [each.split(" :: ")[-1] for each in about.get_all("Classifier", []) if each.startswith("License ::")]
    stated = (about.get("License") or "").strip()
    short = "" if "\n" in stated else stated
    licence = about.get("License-Expression") or short or "; ".join(classes) or "see its notice"
    files = [file for file in package.files or () if _LICENCE_FILE.search(str(file))]
    texts = _texts(Path(package.locate_file(file)) for file in files if file.suffix not in (".py", ".pyc", ".pyi"))
    texts = texts or ((stated,) if not short and stated else ())
    return Notice(f"{package.name} {package.version}", licence, texts + _kept_for(package.name), libraries)


def _debian_packages(libraries: list[str]) -> dict[str, str]:
    """The package that holds each library, by the library's file name."""
    if not libraries or not shutil.which("dpkg-query"):
        return {}
    patterns = [f"*/{library}" for library in libraries]
    lines = subprocess.run(["dpkg-query", "-S", *patterns], capture_output=True, text=True, check=False).stdout
    return {Path(line.rpartition(": ")[2]).name: re.split("[:,]", line)[0] for line in lines.splitlines()}
