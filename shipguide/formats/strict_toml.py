"""TOML from a user: refused quickly if it is nested too deeply, and with a hint if it is mistyped."""

import re
import tomllib
from typing import Any

from shipguide.base.errors import InputError

MAX_KEY_PARTS = 20  # a.b.c: tomllib's time and memory grow with the square of their number

_SYNTAX_HINTS = (
    (r"[“”‘’„]", "Use straight quotes."),
    (r"[\u00a0\u202f\u200b\ufeff]", "The line holds an invisible character, such as a no-break space: type it again."),
    (r"=\s*[−–]", "Use a plain hyphen for minus."),
    (r"=\s*-?\d+,\d", "Decimals take a point, and numbers have no commas."),
    (r"=\s*-?(\.\d|\d+\.(\s|$))", "A decimal point needs a digit on each side."),
    (r"=\s*-?[\d.]+\s*[a-zA-Z°%]", "Write a number without its unit, and text in quotes."),
    (r'=\s*".*\\', "Write a Windows path with / or in 'single quotes'."),
    (r"(?i)=\s*(true|false)\b", "Write true and false in small letters."),
    (r"=\s*[^\W\d]", "Put text in quotes."),
    (r"^\s*\[(loading|point)\]", "A table that repeats takes double brackets."),
)


def parse_toml(origin: str, text: str, kind: str) -> dict[str, Any]:
    """`kind` says what the file should be, such as "a ship file"."""
    for number, line in enumerate(text.split("\n"), start=1):
        # Only the dots of keys are counted: those of a decimal, a text or a comment are dropped first.
        if line.count(".") >= MAX_KEY_PARTS and _key_parts(line) > MAX_KEY_PARTS:
            raise InputError(f"{origin}, line {number}: not {kind}: a key is too deeply nested")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(syntax_fault(origin, text, error)) from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{origin}: not {kind}: a value is too long or too deeply nested") from error


def syntax_fault(origin: str, text: str, error: tomllib.TOMLDecodeError) -> str:
    """The message for text that is not TOML."""
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error), re.DOTALL)
    if not found:
        return f"{origin}: not valid TOML: {error}"
    line = text.split("\n")[int(found[2]) - 1][:200]
    cause = "the key is given twice" if "overwrite a value" in found[1] else found[1]
    hint = next((f" {hint}" for pattern, hint in _SYNTAX_HINTS if re.search(pattern, line.partition("#")[0])), "")
    return f"{origin}, line {found[2]}: not valid TOML: {cause}, in {line.strip()[:80]!r}.{hint}"


def _key_parts(line: str) -> int:
    bare = re.sub(r""""[^"]*"|'[^']*'""", "", line).partition("#")[0]
    return max(part.count(".") for part in re.split("[,=]", bare)) + 1
