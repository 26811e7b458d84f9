"""Regenerate docs/reference/flags.md from the commands' help: `python -m tests.flags_page`."""

from collections import Counter
from pathlib import Path

import click

from shipguide.cli.program import shipguide as program

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reference" / "flags.md"
SHARED_FROM = 3  # a flag that so many commands describe alike is listed once

INTRODUCTION = """# Commands and flags

`python -m tests.flags_page` writes this page from the commands' `--help`. [Using the commands](commands.md) has their
output, exit status and JSON. `shipguide` alone opens the window, and `shipguide --version` names the release."""


def commands(group=program, before=()):
    """Each command and group, after the words that name it."""
    for name, command in group.commands.items():
        yield (*before, name), command
        if isinstance(command, click.Group):
            yield from commands(command, (*before, name))


def flag_rows(command):
    """The first flag, the flags with their value, and the help of each option."""
    context = click.Context(command)
    options = [each for each in command.params if isinstance(each, click.Option) and not each.hidden]
    return [(each.opts[0], *each.get_help_record(context)) for each in options]


def table(rows):
    cells = ((f"`{flags}`", " ".join(text.split())) for _, flags, text in rows)
    lines = (" | ".join(cell.replace("|", r"\|") for cell in row) for row in cells)
    return "\n".join(["| Flag | Meaning |", "|---|---|", *(f"| {line} |" for line in lines)])


def section(words, command, shared):
    usage = " ".join(filter(None, ["shipguide", *words, *command.collect_usage_pieces(click.Context(command))]))
    parts = [f"## {' '.join(words)}", f"    {usage}", prose(command.help)]
    rows = flag_rows(command)
    if own := [row for row in rows if row not in shared]:
        parts.append(table(own))
    if others := [f"`{row[0]}`" for row in rows if row in shared]:
        parts.append(f"[Shared flags](#shared-flags): {', '.join(others)}.")
    return "\n\n".join(parts)


def prose(text):
    """A command's help, without its examples and the sentence that leads to them."""
    described = " ".join(text.partition("\b")[0].split())
    return described.rpartition(". ")[0] + "." if described.endswith(":") else described


def page():
    found = {words: command for words, command in commands() if not isinstance(command, click.Group)}
    counts = Counter(row for command in found.values() for row in flag_rows(command))
    commonest = {row[0]: row for row in sorted(counts, key=counts.get)}
    shared = [row for row in counts if counts[row] >= SHARED_FROM and commonest[row[0]] == row]
    notes = dict.fromkeys(" ".join(command.epilog.split()) for command in found.values() if command.epilog)
    index = ", ".join(f"[{' '.join(words)}](#{'-'.join(words)})" for words in found)
    sections = [section(words, command, shared) for words, command in found.items()]
    return "\n\n".join([INTRODUCTION, f"{index}.", *notes, "## Shared flags", table(shared), *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
