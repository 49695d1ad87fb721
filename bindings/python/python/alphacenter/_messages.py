"""Putting the library's messages, which name the command's flags, in Python's terms."""

import os
import re
import sys
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ._keywords import AMOUNTS, CHOICES, NAME_LISTS, READING, SWITCHES, WHOLE_NUMBERS
from ._types import Progress, SolveKeywords


class InputWarning(UserWarning):
    """The data could be read, but may not mean what it was taken to mean."""


@dataclass(frozen=True)
class Callbacks:
    warn: Callable[[str], None]
    progress: Progress | None


_KEYWORDS = {*SolveKeywords.__annotations__, *SWITCHES, *WHOLE_NUMBERS}
_KEYWORDS |= {"open", "failed", "restored"}

# The user's own text stands in quotes, and is skipped. A flag's value is one word of a shell.
_FLAG = re.compile(
    r"""(?<!\w)'[^']*'
    | (?<![\w-]) (?: --(?P<name>[a-z]+(?:-[a-z]+)*) | -(?P<short>p)\b )
      (?P<rest> [ =] (?P<value> '[^']*' | "[^"]*" | [^\s;:`]*[^\s;:`,.)] ) )?""",
    re.VERBOSE,
)

# Words that follow a flag in a sentence, and are not its value.
_PROSE = {"and", "or", "chooses", "does", "is", "goes", "without", "both", "has", "for", "if"}
_REPEATED = re.compile(r"\b([a-z_]+)='[^']*'(?:, \1='[^']*')+")
_PLACEHOLDERS = {"N", "FILE", "NAME"}
_NUMBER = re.compile(r"-?(\d+(\.\d+)?(e-?\d+)?|inf)")


def _value(name: str, word: str) -> str | None:
    """`word` as Python writes it, if it is a value of this keyword."""
    if word in _PLACEHOLDERS:
        return "..."
    if name in CHOICES:
        return repr(word) if word in CHOICES[name] else None
    if name in AMOUNTS or name in WHOLE_NUMBERS or name == "no_route":
        return word if _NUMBER.fullmatch(word) else None
    text = word[1:-1] if word[0] in "'\"" else word
    if name == "ignore":
        return None if word in _PROSE or word == "leaves" else repr(text.split(","))
    names_a_column = name in NAME_LISTS or (name in READING and name.endswith("_column"))
    return repr(text) if names_a_column and word not in _PROSE else None


def _as_keyword(match: re.Match[str]) -> str:
    name = (match["name"] or match["short"] or "").replace("-", "_")
    if name not in _KEYWORDS:
        return match[0]
    rest = match["rest"] or ""
    value = _value(name, match["value"]) if rest and name not in SWITCHES else None
    if value is None:
        keyword = f"{name}=True" if name in SWITCHES else f"{name}="
        return keyword + in_keywords(rest)
    return f"{name}={value}"


def in_keywords(text: str) -> str:
    """`--metric great-circle` becomes `metric='great-circle'`."""
    return _FLAG.sub(_as_keyword, text)


def translated(text: str, names: Mapping[str, str]) -> str:
    """Also replaces the paths of temporary files by their `names`."""
    for path, name in names.items():
        text = text.replace(path, name)
    for path in names:
        text = text.replace(os.path.dirname(path) + os.sep, "")
    text = re.sub(r"--(sites|customers) \1\b", r"\1", text)
    text = in_keywords(text).replace("write NA ", "write NaN ")
    # Flags stand side by side, and keywords have commas between them.
    text = re.sub(r"(=(?:'[^']*'|True)) (?=[a-z_]+=)", r"\1, ", text)
    return _REPEATED.sub(lambda run: f"{run[1]}=[{run[0].replace(f'{run[1]}=', '')}]", text)


def warn(text: str) -> None:
    """Warns from the line that called this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, InputWarning, stacklevel=level)
