"""The manual against the product: its examples run, its flags exist, its links lead somewhere, and it is complete."""

import re
import runpy
import shlex
import tomllib
from itertools import pairwise
from pathlib import Path

import click
import pytest

import shipguide
from shipguide.cli import main
from shipguide.cli.program import shipguide as program
from shipguide.formats.scenario.run import open_run
from tests import flags_page
from tests.download.mock import Mock

ROOT = Path(__file__).parent.parent
PAGES = {path.relative_to(ROOT).as_posix(): path for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}

FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
CALL = r"(?:shipguide|python run\.py(?! (?:test|lint|validate|bench|bundle|screenshots)))"
SYNOPSIS = re.compile(r"\[|…|\.\.\.|\b(SHIP|FILE|SEA|SCENARIO|NAME|ADDRESS)\b")
OWN_FILE = re.compile(r".+\.(toml|csv|xlsx|grib2|nc|rtz|gpx|json|nmea|sqlite)|My ship|Aurora")
OTHER_PROGRAMS_FLAGS = {"--host", "--upgrade", "--quick", "--keep"}  # dask, pip and the scripts in packaging/
OUTPUT_FLAGS = ("--out", "--csv", "--save", "--twin-out")
# These take many seconds, or need a display, a server, a cluster or another program. They are parsed and not run.
NOT_RUN = re.compile(
    r"^(ballast|booklet|calibrate|check|database (build|verify)|download|examine|listen|train|vulnerability)\b"
    r"|^dead-ship(?!.*--hs)|--simulate|--scan"
)


def blocks(language):
    return [code for text in TEXTS.values() for kind, code in FENCED.findall(text) if kind == language]


def command_lines(pattern):
    """Each once, without the program's name or a comment."""
    joined = (re.sub(r"\\\n|\n +(?=\[)", " ", text) for text in TEXTS.values())
    found = (line for text in joined for line in re.findall(pattern, text, re.MULTILINE))
    return list(dict.fromkeys(" ".join(line.split(" #")[0].split()) for line in found))


def flags_of(command):
    return {"--help", *(flag for each in command.params for flag in (*each.opts, *each.secondary_opts))}


def resolved(words):
    """The command that a line names, and the rest of the line."""
    command = program
    while isinstance(command, click.Group) and words and not words[0].startswith("-"):
        assert words[0] in command.commands, f"there is no command '{words[0]}'"
        command, words = command.commands[words[0]], words[1:]
    return command, words


def anchors(text):
    headings = re.findall(r"^#+ (.+)", FENCED.sub("", text), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def needs_own_files(words):
    pairs = zip(["", *words], words, strict=False)
    return any(OWN_FILE.fullmatch(word) and before not in OUTPUT_FLAGS for before, word in pairs)


def in_prose(text):
    return re.sub(r"`[^`\n]*`", "", FENCED.sub("", text))


COMMANDS = dict(flags_page.commands())
FIRST_WORDS = "|".join(program.commands)
# A line of prose may begin with the program's name too, so an unindented one counts only if it names a command.
LINES = command_lines(rf"^(?: {{4}}{CALL} +(?=[a-z-])|{CALL} +(?=(?:{FIRST_WORDS}) ))(.+)")
QUOTED = command_lines(rf"`{CALL} ([^`]+)`")
EXAMPLES = [line for line in LINES if not SYNOPSIS.search(line)]
# tests/released_manual runs the examples that the last release had too. Here they are only parsed.
RELEASED = tomllib.loads((ROOT / "tests" / "released_manual" / "manual.toml").read_text(encoding="utf-8"))
NEW_EXAMPLES = [line for line in EXAMPLES if line not in RELEASED["examples"]]
RUNNABLE = [line for line in NEW_EXAMPLES if not NOT_RUN.search(line) and not needs_own_files(shlex.split(line))]
# tests/watch/test_voyage_planning.py runs the example that finds a route.
NEW_CODE = [code for code in blocks("python") if code not in RELEASED["python"].values() and "find_route" not in code]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_examples_are_found():
    assert {"advise", "voyage", "rate", "simulate", "hydrostatics", "rao"} <= {line.split()[0] for line in EXAMPLES}
    assert blocks("python")


@pytest.mark.parametrize("line", EXAMPLES)
def test_an_example_runs_or_is_a_valid_command_line(line, capsys):
    words = shlex.split(line)
    if line not in RUNNABLE:
        command, words = resolved(words)
        for word in filter(OWN_FILE.fullmatch, words):
            Path(word).touch()
        command.make_context(line, words)  # raises for an unknown or missing flag, or a value of the wrong form
        return
    status, printed = main(words), capsys.readouterr()
    assert status == 0, printed.err
    assert printed.out
    for flag, value in pairwise(words):
        if flag in ("--png", "--pdf", "--csv", "--out"):
            assert Path(value).stat().st_size


@pytest.mark.parametrize("line", [line for line in dict.fromkeys(LINES + QUOTED) if line not in EXAMPLES])
def test_a_synopsis_has_only_its_commands_flags(line):
    command, _ = resolved(line.split())
    assert set(re.findall(r"--[a-z][\w-]*", line)) <= flags_of(command)


@pytest.mark.parametrize("page", TEXTS)
def test_a_flag_that_is_quoted_alone_exists(page):
    known = set().union(*map(flags_of, (program, *COMMANDS.values())), OTHER_PROGRAMS_FLAGS)
    assert set(re.findall(r"`(--[a-z][\w-]*)", TEXTS[page])) <= known


def test_the_python_examples_that_no_other_test_has_run(capsys):
    for code in NEW_CODE:
        exec(code, {})
        assert capsys.readouterr().out


def test_the_worked_example_as_far_as_it_needs_no_database(tmp_path, monkeypatch, capsys):
    """packaging/follow_example.py runs all of it."""
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path / "data"))
    page = runpy.run_path(str(ROOT / "packaging" / "follow_example.py"))
    page["save_files"](tmp_path)
    steps = {step.words[0]: step for step in page["steps"]()}
    assert list(steps) == ["ships", "hydrostatics", "database", "calibrate", "advise", "download", "voyage", "route"]
    with Mock() as mock:
        for step in (steps["ships"], steps["hydrostatics"], steps["download"]):
            assert main(step.arguments(mock.address)) == 0
            assert step.faults(capsys.readouterr().out, tmp_path) == []
    assert mock.asked
    assert len(steps["route"].faults("AVOID", tmp_path)) == 2  # neither its verdict nor its file

    # The verdict of step 3 and its first alternative, simulated alone.
    ship = shipguide.read_ship("Aurora")
    systems = (shipguide.WaveSystem(4, 9, 240), shipguide.WaveSystem.swell(3.5, 12, 280))
    sea = shipguide.Sea(systems, wind=shipguide.Wind(30, 240))
    standard = shipguide.Standard(float(steps["calibrate"].shown[0].split()[2]))
    situation = shipguide.Situation(shipguide.Condition(ship, ship.loading()), sea, standard=standard)
    found = shipguide.Advisor().verdicts(situation.rules, sea, [(270.0, 7.0), (270.0, 12.0)])
    assert ([cell.acceptable for cell in found.cells], found.cells[0].cause) == ([False, True], "parametric")


def saved_example(page):
    example = next(code for kind, code in FENCED.findall(TEXTS[page]) if kind == "toml")
    Path("example.toml").write_text(example, encoding="utf-8")
    return "example.toml"


def test_the_example_of_a_ship_file_is_read():
    assert shipguide.read_ship(saved_example("docs/reference/ship-file.md")).loading("laden").roll_limit_deg == 22.0


def test_the_example_of_a_scenario_is_read():
    assert open_run(saved_example("docs/reference/scenarios.md")).scenario.duration_s == 45 * 60


@pytest.mark.parametrize("page", TEXTS)
def test_links_and_images_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?![a-z]+:)([^)\s]+)\)", in_prose(TEXTS[page])):
        name, _, anchor = link.partition("#")
        target = PAGES[page].parent / name if name else PAGES[page]
        if not target.exists() or (anchor and anchor not in anchors(target.read_text(encoding="utf-8"))):
            broken.append(link)
    assert broken == []


def test_every_page_is_linked_from_another():
    assert [path.name for name, path in PAGES.items() if name != "README.md" and not linked(path.name)] == []


def linked(file_name):
    return any(re.search(rf"\]\(([\w./]+/)?{re.escape(file_name)}[#)]", text) for text in TEXTS.values())


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\]\((docs/[\w/-]+\.md)\)", TEXTS["README.md"].partition("## The manual")[2]))
    assert listed == {name for name in PAGES if name.startswith("docs/")}


def test_the_page_of_flags_is_current():
    assert TEXTS["docs/reference/flags.md"] == flags_page.page(), "run python -m tests.flags_page"


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_a_command_and_its_flags_are_documented(words):
    sections = TEXTS["docs/reference/flags.md"].split("\n## ")
    section = " ".join(each for each in sections if re.match(rf"{' '.join(words)}\s", each))
    options = [each.opts for each in COMMANDS[words].params if isinstance(each, click.Option)]
    assert section
    assert [flags for flags in options if not re.search(rf"({'|'.join(flags)})(?![\w-])", section)] == []


@pytest.mark.parametrize("page", [name for name in TEXTS if name.startswith("docs/guide/")])
def test_the_guide_quotes_no_flags_or_keys(page):
    assert re.findall(r"`(--[a-z][\w-]*|[a-z]+_\w+)", TEXTS[page]) == []


def test_the_python_api_is_complete():
    first_cells = re.findall(r"^\| ([^|]+) \|", TEXTS["docs/reference/python-api.md"], re.MULTILINE)
    assert set(re.findall(r"`(\w+)", " ".join(first_cells))) == set(shipguide.__all__)


def test_the_files_named_in_the_architecture_exist():
    names = re.findall(r"`([\w/]+(?:\.py|/))`", TEXTS["docs/architecture.md"])
    assert names
    assert [name for name in names if not ((ROOT / name).exists() or (ROOT / "shipguide" / name).exists())] == []
